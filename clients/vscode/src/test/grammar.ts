// The highlighting grammars, run by the library that VS Code runs them with.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, Registry } from "vscode-textmate";

const engine = readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new Registry({
  onigLib: loadWASM(engine).then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar: async (scope) =>
    JSON.parse(readFileSync(`syntaxes/${scope.replace("source.", "")}.json`, "utf8")),
});

// Each highlighted piece of `lines`, with the first word of its scope.
async function pieces(language: string, ...lines: string[]): Promise<string[]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = INITIAL;
  return lines.flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter((token) => token.scopes.length > 1)
      .map((t) => `${t.scopes[1].split(".")[0]} ${line.slice(t.startIndex, t.endIndex)}`);
  });
}

test("keywords are whole words", async () => {
  assert.deepEqual(await pieces("sml", "fun if' x1 = if ended then ~0x1F else 2.5e3"), [
    "storage fun",
    "entity if'",
    "keyword =",
    "keyword if",
    "keyword then",
    "constant ~0x1F",
    "keyword else",
    "constant 2.5e3",
  ]);
});

test("comments nest, and strings hide them", async () => {
  const found = await pieces("sml", '(* (* *) val *) "\\" (*" end');
  assert.deepEqual(
    found.filter((piece) => !/^(comment|string)/.test(piece)),
    ["keyword end"],
  );
});

test("a path in an ML Basis file is no keyword", async () => {
  assert.deepEqual(await pieces("mlb", "local $(SML_LIB)/basis/basis.mlb in"), [
    "keyword local",
    "variable $(SML_LIB)",
    "string /basis/basis.mlb",
    "keyword in",
  ]);
});

test("a CM file has exports, anchors, classes, conditions and two kinds of comment", async () => {
  const lines = ["Library structure A is ; is", "#if defined(X)", "$/basis.cm is.sml b : mllex"];
  assert.deepEqual(await pieces("cm", ...lines), [
    "keyword Library",
    "storage structure",
    "entity A",
    "keyword is",
    "comment ; is",
    "keyword #if",
    "keyword defined",
    "variable $",
    "string /basis.cm",
    "string is.sml",
    "entity mllex",
  ]);
});

test("a lexer's patterns are no Standard ML, but its actions are", async () => {
  const lines = ["val x", "%%", "%s A;", "d=[(];", "%%", "<A>if\\(*{d} => (f (x) (* ) *) then);", "of"];
  assert.deepEqual(
    (await pieces("mllex", ...lines)).filter((piece) => !/^(comment|string)/.test(piece)),
    [
      "storage val",
      "keyword %%",
      "keyword %s",
      "variable d",
      "keyword %%",
      "entity <A>",
      "constant \\(",
      "keyword *",
      "variable {d}",
      "keyword =>",
      "keyword then",
    ],
  );
});

test("a grammar's symbols are no Standard ML, but its actions are", async () => {
  const lines = ["%%", "%term N of int", "%%", "val : N fun %prec N (if (x)", "then y) | end ()"];
  assert.deepEqual(await pieces("mlyacc", ...lines), [
    "keyword %%",
    "keyword %term",
    "variable N",
    "keyword of",
    "keyword %%",
    "entity val",
    "keyword :",
    "variable N",
    "keyword %prec",
    "variable N",
    "keyword if",
    "keyword then",
    "keyword |",
  ]);
});
