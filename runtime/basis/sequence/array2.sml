(* Arrays of two dimensions, stored row after row. *)

(** Mutable arrays of rows and columns, both indexed from 0. *)
structure Array2 : ARRAY2 =
struct
  (* With the array as its parameter, a grid admits equality whatever its elements are. *)
  datatype 'cells grid = Grid of {cells : 'cells, rows : index, columns : index}
  type 'a array = 'a array grid
  type 'a region = {base : 'a array, row : int, col : int, nrows : int option, ncols : int option}
  datatype traversal = RowMajor | ColMajor

  fun area (rows : index, columns) =
    if Bits.multiplyHighUnsigned (rows, columns) = 0w0 then Index.checkSize (rows * columns)
    else raise Size

  (* Folds over the coordinates of a rectangle. *)
  fun walk (order, (top, height), (left, width)) f initial =
    let
      fun nest ((outer : index, outerCount), (inner : index, innerCount), visit) =
        let
          fun line (i, j, result) =
            if j < inner + innerCount then line (i, j + 0w1, visit (i, j, result)) else result
          fun lines (i, result) =
            if i < outer + outerCount then lines (i + 0w1, line (i, inner, result)) else result
        in
          lines (outer, initial)
        end
    in
      case order of
        RowMajor => nest ((top, height), (left, width), f)
      | ColMajor => nest ((left, width), (top, height), fn (c, r, result) => f (r, c, result))
    end

  fun at (Grid {cells, columns, ...}, r, c) = Raw.arraySub (cells, r * columns + c)
  fun set (Grid {cells, columns, ...}, r, c, x) = Raw.update (cells, r * columns + c, x)

  fun array (nrows, ncols, x) =
    let
      val rows = Index.size nrows
      val columns = Index.size ncols
    in
      Grid {cells = Fill.constant (area (rows, columns), x), rows = rows, columns = columns}
    end

  fun fromList lists =
    let val columns = case lists of [] => 0w0 | first :: _ => listLength first
    in
      if List.all (fn list => listLength list = columns) lists then
        Grid {cells = Fill.fromList (List.concat lists), rows = listLength lists, columns = columns}
      else raise Size
    end

  fun tabulate order (nrows, ncols, f) =
    let
      val rows = Index.size nrows
      val columns = Index.size ncols
      val size = area (rows, columns)
      fun cell i =
        let
          val (r, c) =
            if order = RowMajor then (i div columns, i mod columns) else (i mod rows, i div rows)
        in
          f (fromIndex r, fromIndex c)
        end
      val made = Fill.tabulate (size, cell)
      fun transposed i = Raw.arraySub (made, i mod columns * rows + i div columns)
    in
      Grid {cells = if order = RowMajor then made else Fill.tabulate (size, transposed),
            rows = rows,
            columns = columns}
    end

  fun sub (grid as Grid {rows, columns, ...}, r, c) =
    at (grid, Index.element (r, rows), Index.element (c, columns))

  fun update (grid as Grid {rows, columns, ...}, r, c, x) =
    set (grid, Index.element (r, rows), Index.element (c, columns), x)

  fun nRows (Grid {rows, ...}) = fromIndex rows
  fun nCols (Grid {columns, ...}) = fromIndex columns
  fun dimensions grid = (nRows grid, nCols grid)

  fun row (Grid {cells, rows, columns}, r) =
    Raw.extractArray (cells, Index.element (r, rows) * columns, columns)

  fun column (grid as Grid {rows, columns, ...}, c) =
    let val position = Index.element (c, columns)
    in Raw.freeze (Fill.tabulate (rows, fn r => at (grid, r, position)))
    end

  fun bounds ({base = Grid {rows, columns, ...}, row, col, nrows, ncols} : 'a region) =
    (Index.range (row, nrows, rows), Index.range (col, ncols, columns))

  fun copy {src : 'a region, dst = Grid to, dst_row, dst_col} =
    let
      val Grid from = #base src
      val ((top, height), (left, width)) = bounds src
      val (toTop, _) = Index.range (dst_row, SOME (fromIndex height), #rows to)
      val (toLeft, _) = Index.range (dst_col, SOME (fromIndex width), #columns to)
      fun copyRow r =
        Raw.copyArray (#cells to, (toTop + r) * #columns to + toLeft,
                       #cells from, (top + r) * #columns from + left, width)
      (* The regions may overlap, so rows that move down go last first. *)
      fun loop i =
        if i < height then (copyRow (if toTop > top then height - 0w1 - i else i); loop (i + 0w1))
        else ()
    in
      loop 0w0
    end

  fun foldi order f initial (region : 'a region) =
    let val (rows, columns) = bounds region
    in
      walk (order, rows, columns)
        (fn (r, c, result) => f (fromIndex r, fromIndex c, at (#base region, r, c), result)) initial
    end

  fun appi order f region = foldi order (fn (r, c, x, ()) => f (r, c, x)) () region

  fun modifyi order f (region : 'a region) =
    appi order (fn (r, c, x) => set (#base region, toIndex r, toIndex c, f (r, c, x))) region

  fun whole grid = {base = grid, row = 0, col = 0, nrows = NONE, ncols = NONE} : 'a region

  fun fold order f initial grid =
    foldi order (fn (_, _, x, result) => f (x, result)) initial (whole grid)

  fun app order f grid = appi order (fn (_, _, x) => f x) (whole grid)
  fun modify order f grid = modifyi order (fn (_, _, x) => f x) (whole grid)
end
