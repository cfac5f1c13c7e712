structure Main =
struct
  structure Values = SumLrValsFun (structure Token = LrParser.Token)
  structure Parser = Join (structure LrParser = LrParser
                           structure ParserData = Values.ParserData
                           structure Lex = SumLexFun (structure Tokens = Values.Tokens))

  fun main (_ : string, words) =
    let
      val input = TextIO.openString (String.concatWith " " words)
      val tokens = Parser.makeLexer (fn n => TextIO.inputN (input, n))
      val (sum, _) = Parser.parse (0, tokens, fn (problem, _, _) => raise Fail problem, ())
    in
      print ("= " ^ Fraction.toString sum ^ "\n");
      OS.Process.success
    end
end
