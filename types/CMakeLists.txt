mgs_library(types
  SOURCES
    Coverage.cpp
    InferDeclaration.cpp
    InferExpr.cpp
    InferPattern.cpp
    InferPhrase.cpp
    InferRule.cpp
    Mismatch.cpp
    PatternChecks.cpp
    RuleChecks.cpp
    Schemes.cpp
    Signatures.cpp
    Terms.cpp
    TypeCheck.cpp
    TypePrinter.cpp
    Unify.cpp
  DEPENDS mgs_frontend)
