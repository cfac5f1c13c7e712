(* An LR parser that repairs syntax errors, after Burke and Fisher, "A Practical Method for LR and
   LL Syntactic Error Diagnosis and Recovery" (1987).

   Stacks and streams are persistent, so the parser can go back to any of the last 16 tokens. There
   it tries each change to the input, and keeps the first of those that let it get furthest. *)
structure LrParser : LR_PARSER =
struct
  structure Stream = Stream
  structure LrTable = LrTable
  exception ParseError

  structure Token : TOKEN =
  struct
    structure LrTable = LrTable
    datatype ('value, 'pos) token = TOKEN of LrTable.term * ('value * 'pos * 'pos)
    fun sameToken (TOKEN (one, _), TOKEN (other, _)) : bool = one = other
  end

  datatype token = datatype Token.token
  type term = LrTable.term
  type ('value, 'pos) stack = (LrTable.state * ('value * 'pos * 'pos)) list
  type ('value, 'pos) input = ('value, 'pos) token Stream.stream

  (* The parser as it is when it first sees `token`. *)
  type ('value, 'pos) moment =
    {stack : ('value, 'pos) stack, token : ('value, 'pos) token, rest : ('value, 'pos) input}

  (* Earlier moments, the latest first. The parser makes one for each token, so it is one object. *)
  datatype ('value, 'pos) trail =
    Start
  | After of ('value, 'pos) stack * ('value, 'pos) input * ('value, 'pos) trail

  (* What becomes of a token, after the reductions that it causes. *)
  datatype ('value, 'pos) step = Shifted of ('value, 'pos) stack | Accepted | Refused

  type ('value, 'pos) advice =
    {is_keyword : term -> bool, noShift : term -> bool,
     preferred_change : (term list * term list) list, errtermvalue : term -> 'value,
     showTerminal : term -> string, terms : term list, error : string * 'pos * 'pos -> unit}

  val window : int = 16
  (* How many tokens a repair must get through, from that of the error on. *)
  val leastProgress : int = 3
  val leastProgressWithKeyword : int = 6

  fun momentAt (stack : ('value, 'pos) stack, input : ('value, 'pos) input)
    : ('value, 'pos) moment =
    let val (token, rest) = Stream.get input
    in {stack = stack, token = token, rest = rest}
    end

  fun momentsOf (Start : ('value, 'pos) trail) : ('value, 'pos) moment list = []
    | momentsOf (After (stack, input, earlier)) = momentAt (stack, input) :: momentsOf earlier

  fun trailOf (moments : ('value, 'pos) moment list) : ('value, 'pos) trail =
    foldr (fn ({stack, token, rest}, earlier) => After (stack, Stream.cons (token, rest), earlier))
      Start moments

  fun wording (show : term -> string, removed : term list, added : term list) : string =
    let fun list terms = String.concat (map (fn term => " " ^ show term) terms)
    in
      if null added then "deleting " ^ list removed
      else if null removed then "inserting " ^ list added
      else "replacing " ^ list removed ^ " with " ^ list added
    end

  (* Reports the error, and gives the moments up to the changed one. Both lists of moments have the
     latest first. *)
  fun repair
    (consume : ('value, 'pos) stack * ('value, 'pos) token -> ('value, 'pos) step,
     advice : ('value, 'pos) advice, lookahead : int, history : ('value, 'pos) moment list)
    : ('value, 'pos) moment list =
    let
      val {is_keyword, noShift, preferred_change, errtermvalue, showTerminal, terms, error} = advice

      (* Counts the tokens that are shifted, from that of the error on. To finish the parse after
         two of them is better than to use up the lookahead. *)
      fun progress ({stack, token, rest} : ('value, 'pos) moment, count : int) : int =
        if count = lookahead + 1 then count
        else
          case consume (stack, token) of
            Shifted stack => progress (momentAt (stack, rest), count + 1)
          | Accepted => if count >= 2 then lookahead + 2 else count
          | Refused => count

      val best = ref NONE
      val bestProgress : int ref = ref 0

      (* Takes away one token for each test in `removable`, and then tries each list of terminals in
         their place. `age` tokens lie between the moment and the error. *)
      fun change (removable : (term -> bool) list, additions : term list list)
        (age : int, moment : ('value, 'pos) moment, earlier : ('value, 'pos) moment list) : unit =
        let
          val TOKEN (_, (_, left, _)) = #token moment
          fun try (after : ('value, 'pos) moment, removed : term list, right : 'pos) added =
            let
              fun insert (term, {stack, token, rest}) =
                {stack = stack, token = TOKEN (term, (errtermvalue term, right, right)),
                 rest = Stream.cons (token, rest)}
              val changed = foldr insert after added
              val reached = progress (changed, length removed - length added - age)
            in
              if reached > !bestProgress andalso
                 reached >= (if List.exists is_keyword added then leastProgressWithKeyword
                             else leastProgress)
              then
                (bestProgress := reached;
                 best := SOME (changed :: earlier, rev removed, added, left, right))
              else ()
            end
          fun remove ([], after, removed, right) = app (try (after, removed, right)) additions
            | remove (test :: more, {stack, token = TOKEN (term, (_, _, right)), rest}, gone, _) =
                if test term andalso not (noShift term) then
                  remove (more, momentAt (stack, rest), term :: gone, right)
                else ()
        in
          remove (removable, moment, [], left)
        end

      fun oldestFirst visit : unit =
        let
          fun from (_, []) = ()
            | from (age, moment :: earlier) =
                (from (age + 1, earlier); visit (age, moment, earlier))
        in
          from (0, history)
        end

      fun preferred place : unit =
        app (fn (old, new) => change (map (fn one => fn other => one = other) old, [new]) place)
          preferred_change
      fun any (_ : term) : bool = true
      val singles : term list list = map (fn term => [term]) terms
      val TOKEN (culprit, (_, begin, finish)) = #token (hd history)
    in
      app oldestFirst
        [preferred, change ([], singles), change ([any], singles), change ([any], [[]]),
         change ([any, any], [[]]), change ([any, any, any], [[]])];
      case !best of
        SOME (moments, removed, added, left, right) =>
          (error ("syntax error: " ^ wording (showTerminal, removed, added), left, right); moments)
      | NONE =>
          (error ("syntax error found at " ^ showTerminal culprit, begin, finish);
           raise ParseError)
    end

  fun parse {table : LrTable.table, lexer : ('value, 'pos) input, arg, saction, void : 'value,
             ec : ('value, 'pos) advice, lookahead : int} : 'value * ('value, 'pos) input =
    let
      (* Reduces while the token asks for that, and gives the action that comes next. *)
      fun reduce (stack : ('value, 'pos) stack, TOKEN (term, (_, left, _)))
        : LrTable.action * ('value, 'pos) stack =
        let
          fun from (state : LrTable.state, stack : ('value, 'pos) stack) =
            case LrTable.action table (state, term) of
              LrTable.REDUCE rule =>
                let
                  val (nonterminal, result, below) = saction (rule, left, stack, arg)
                  val next = LrTable.goto table (#1 (hd below), nonterminal)
                in
                  from (next, (next, result) :: below)
                end
            | other => (other, stack)
        in
          from (#1 (hd stack), stack)
        end

      fun consume (stack, token as TOKEN (_, value)) : ('value, 'pos) step =
        case reduce (stack, token) of
          (LrTable.SHIFT next, below) => Shifted ((next, value) :: below)
        | (LrTable.ACCEPT, _) => Accepted
        | _ => Refused

      (* The moments before this one are the `count` in `recent` and then those in `older`, which
         are let go when `recent` fills the window. *)
      fun run (stack, input : ('value, 'pos) input, recent, count : int, older) =
        let val (token as TOKEN (_, value), rest) = Stream.get input
        in
          case reduce (stack, token) of
            (LrTable.SHIFT next, below) =>
              if count < window then
                run ((next, value) :: below, rest, After (stack, input, recent), count + 1, older)
              else run ((next, value) :: below, rest, After (stack, input, Start), 1, recent)
          | (LrTable.ACCEPT, below) => (#1 (#2 (hd below)), input)
          | _ => recover (momentAt (stack, input) :: momentsOf recent @ momentsOf older)
        end

      and recover (known : ('value, 'pos) moment list) =
        let
          val history = List.take (known, Int.min (window, length known))
          val repaired = repair (consume, ec, Int.max (lookahead, 0), history)
          val {stack, token, rest} = hd repaired
          val earlier = tl repaired
        in
          run (stack, Stream.cons (token, rest), trailOf earlier, length earlier, Start)
        end

      val (TOKEN (_, (_, start, _)), _) = Stream.get lexer
      val bottom = [(LrTable.initialState table, (void, start, start))]
    in
      run (bottom, lexer, Start, 0, Start)
    end
end
