// The patterns of `let`, `fun` and `match`, which are also the elements of rules.

#include "frontend/Parser.h"

namespace mgs {

using enum TokenKind;

// pattern ::= element { `|` cons-pattern { as name } }
// An `as` names all that comes before it.
Pattern *Parser::parsePattern() {
  Pattern *whole = parseElement();
  while (at(Bar)) {
    pattern::Or choice{{whole}};
    while (accept(Bar))
      choice.alternatives.push_back(parseConsPattern());
    whole = parseAliases(program.addPattern(whole->location, std::move(choice)));
  }
  return whole;
}

// element ::= cons-pattern { as name }
Pattern *Parser::parseElement() { return parseAliases(parseConsPattern()); }

Pattern *Parser::parseAliases(Pattern *inner) {
  while (accept(As))
    inner =
        program.addPattern(inner->location, pattern::Bind{expectIdentifier(Name, "a name"), inner});
  return inner;
}

// cons-pattern ::= (Constructor atomic-pattern | atomic-pattern) [:: cons-pattern]
Pattern *Parser::parseConsPattern() {
  const NestingLevel level(depth);
  checkNesting(level);
  const bool isConstructor = at(Constructor);
  Pattern *first = parseAtomicPattern();
  if (isConstructor && atAtomicPattern())
    first->as<pattern::Construct>()->argument = parseAtomicPattern();
  if (!accept(DoubleColon))
    return first;
  return program.addPattern(first->location, pattern::Cons{first, parseConsPattern()});
}

bool Parser::atAtomicPattern() const {
  return atLiteral() || atNegativeNumber() || at(Underscore) || at(Name) || at(Constructor) ||
         at(OpenParen) || at(OpenBracket) || at(OpenBrace);
}

// atomic-pattern ::= _ | name | literal | Constructor
//                  | parenthesized-pattern | sequence-pattern | record-pattern
Pattern *Parser::parseAtomicPattern() {
  const SourceLocation location = here();
  if (atLiteral() || atNegativeNumber())
    return program.addPattern(location, parseLiteral());
  switch (peek().kind) {
  case Underscore: return program.addPattern(advance().location, pattern::Wildcard{});
  case Name: return program.addPattern(location, pattern::Bind{expectIdentifier(Name, "a name")});
  case Constructor:
    return program.addPattern(location,
                              pattern::Construct{{expectIdentifier(Constructor, "a constructor")}});
  case OpenParen: return parseParenthesizedPattern();
  case OpenBracket: return parseSequencePattern();
  case OpenBrace: return parseRecordPattern();
  default: failExpected("a pattern");
  }
}

// parenthesized-pattern ::= ( ) | ( pattern { , pattern } [: type] )
Pattern *Parser::parseParenthesizedPattern() {
  const Token &opening = advance();
  if (accept(CloseParen))
    return program.addPattern(opening.location, Literal{});
  std::vector<Pattern *> items;
  do
    items.push_back(parsePattern());
  while (accept(Comma));
  Pattern *inner = items.size() == 1
                       ? items.front()
                       : program.addPattern(opening.location, pattern::Tuple{std::move(items)});
  if (accept(Colon))
    inner = program.addPattern(opening.location, pattern::Annotated{inner, parseType()});
  expectClosing(CloseParen, opening);
  return inner;
}

// sequence-pattern ::= [ ] | [ pattern { (, | ;) pattern } ]
Pattern *Parser::parseSequencePattern() {
  const Token &opening = advance();
  pattern::Sequence sequence;
  if (!at(CloseBracket)) {
    do
      sequence.items.push_back(parsePattern());
    while (acceptItemSeparator(CloseBracket));
  }
  expectClosing(CloseBracket, opening);
  return program.addPattern(opening.location, std::move(sequence));
}

// record-pattern ::= { name [= pattern] { ; name [= pattern] } }
Pattern *Parser::parseRecordPattern() {
  const Token &opening = advance();
  pattern::Record record;
  do {
    const Identifier name = expectIdentifier(Name, "the name of a field");
    Pattern *value =
        accept(Equal) ? parsePattern() : program.addPattern(name.location, pattern::Bind{name});
    record.fields.push_back({{name}, value});
  } while (acceptItemSeparator(CloseBrace));
  expectClosing(CloseBrace, opening);
  return program.addPattern(opening.location, std::move(record));
}

} // namespace mgs
