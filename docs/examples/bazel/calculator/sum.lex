type pos = int
type svalue = Tokens.svalue
type ('a, 'b) token = ('a, 'b) Tokens.token
type lexresult = (svalue, pos) token
fun eof () = Tokens.EOF (0, 0)
%%
%header (functor SumLexFun (structure Tokens : Sum_TOKENS));
%%
[0-9]+ => (Tokens.NUMBER (valOf (Int.fromString yytext), yypos, yypos));
"+" => (Tokens.PLUS (yypos, yypos));
"/" => (Tokens.SLASH (yypos, yypos));
" " => (lex ());
