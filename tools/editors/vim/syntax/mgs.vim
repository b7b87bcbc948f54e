" Highlighting for typed MGS. Where two matches start together, the later one here wins.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax iskeyword @,48-57,_,'

syntax keyword mgsKeyword and as fun in let mod of param rec topology trans type with
syntax keyword mgsConditional else if match then when
syntax keyword mgsImport import
syntax keyword mgsSelf self
syntax keyword mgsBoolean false true
syntax keyword mgsType bool float int string unit

syntax match mgsOperator /[-+*\/=<>@^|]\|&&\|::\|\.\./
syntax match mgsDelimiter /;;/
syntax match mgsConstructor /\<\u[[:alnum:]_']*/
syntax match mgsTypeVariable /\<'[a-z_][[:alnum:]_']*/
syntax match mgsDirection /|[a-z_][[:alnum:]_']*>/

" These words are special only in their own places.
syntax match mgsKeyword /\%(\<trans\s\+\)\@20<=\%(asynchronous\|gillespie\|random\|stochastic\)\>/
syntax match mgsKeyword /\%(\<with\s\+\)\@20<=rate\>\%(\s*=\)\@!/
syntax match mgsKeyword /\<lattice\ze\s*\[\|\<longest\ze\s*[(*+]/
syntax match mgsType /\[\@1<=\%(bag\|graph\|grid\|seq\|set\)\ze\]/

syntax match mgsNumber /\<\%(0[xX]\x[[:xdigit:]_]*\|\d[0-9_]*\)\>/
syntax match mgsFloat /\<\d[0-9_]*\%(\.\.\@![0-9_]*\%([eE][-+]\=\d[0-9_]*\)\=\|[eE][-+]\=\d[0-9_]*\)/

syntax match mgsBadEscape /\\./ contained
syntax match mgsEscape /\\[ntr\\"]/ contained
syntax region mgsString start=/"/ end=/"\|$/ contains=mgsEscape,mgsBadEscape

syntax match mgsLineComment /\/\/.*\|\%^#!.*/ contains=@Spell
syntax region mgsComment start=/(\*/ end=/\*)/ contains=mgsComment,@Spell
syntax sync fromstart

highlight default link mgsBadEscape Error
highlight default link mgsBoolean Boolean
highlight default link mgsComment Comment
highlight default link mgsConditional Conditional
highlight default link mgsConstructor Constant
highlight default link mgsDelimiter Delimiter
highlight default link mgsDirection Special
highlight default link mgsEscape SpecialChar
highlight default link mgsFloat Float
highlight default link mgsImport Include
highlight default link mgsKeyword Keyword
highlight default link mgsLineComment Comment
highlight default link mgsNumber Number
highlight default link mgsOperator Operator
highlight default link mgsSelf Identifier
highlight default link mgsString String
highlight default link mgsType Type
highlight default link mgsTypeVariable Type

let b:current_syntax = 'mgs'
