"""A program of any number of small files, and edits to one of them."""

from dataclasses import dataclass

# Each file calls two others; or the next one; or `main.sml` calls them all; or each runs itself.
SHAPES = ["tree", "chain", "fan", "effects"]
# Another constant; or a call, or a function, that comes and goes.
CHANGES = ["constant", "call", "function"]


@dataclass
class ManyFiles:
    count: int
    shape: str = SHAPES[0]
    edited: int = 5

    def name(self, index: int) -> str:
        return f"src/{index // 100}/s{index}.sml"

    def text(self, index: int, area: str = "0", extra: str = "") -> str:
        callees = {"tree": [2 * index + 1, 2 * index + 2], "chain": [index + 1]}
        rest = "".join(f" + S{callee}.run (n + 1)" for callee in callees.get(self.shape, [])
                       if callee < self.count)
        effect = f"val () = report (S{index}.run start)\n" if self.shape == "effects" else ""
        return f"""\
structure S{index} =
struct
  datatype shape = Dot | Line of int | Box of int * int
{extra}  fun area Dot = {area}
    | area (Line n) = n
    | area (Box (width, height)) = width * height
  fun total shapes = foldl (fn (shape, sum) => sum + area shape) 0 shapes
  fun run n = if n > {index} then total [Dot, Line n, Box (n, 2)] else n{rest}
end
{effect}"""

    def files(self) -> dict[str, str]:
        called = {"fan": range(self.count), "effects": range(0)}.get(self.shape, range(1))
        calls = "".join(f"report (S{index}.run start);\n   " for index in called)
        small = {self.name(index): self.text(index) for index in reversed(range(self.count))}
        return small | {
            "start.sml": "val start = length (CommandLine.arguments ())\n"
                         'fun report n = print (Int.toString n ^ "\\n")\n',
            "main.sml": "fun main () =\n  (" + calls + "())\nval () = main ()\n",
            "main.mlb": "\n".join(["$(SML_LIB)/basis/basis.mlb", "start.sml", *small, "main.sml"]),
        }

    def edit(self, change: str, version: int) -> str:
        """The text of the edited file. Consecutive versions differ by that kind of change."""
        if change == "constant" or version % 2 == 0:
            return self.text(self.edited, str(version))
        if change == "call":
            return self.text(self.edited, f"(report {version}; 0)")
        return self.text(self.edited, "added start",
                         f"  fun added n = if n > {version} then n else 2 * added (n + 1)\n")
