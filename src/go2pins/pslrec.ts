// go2pins pslrec, which Go2Pins once called ltlrec.

import type { Invocation } from "../cli/command.ts";
import { helpText, parseArguments, type Usage } from "../cli/flags.ts";
import { loadFormulae } from "../config/formulae.ts";
import { InputError } from "../errors.ts";
import { printExpansion } from "../logic/compile.ts";
import { printable } from "../report/printable.ts";
import type { FormulaSource } from "../request.ts";

const usage: Usage<"formulae"> = {
  command: "go2pins pslrec",
  operands: "[-formulae FILE] [FORMULA]...",
  description: "Prints each formula on a line, with its quantifiers over the depth of calls written out as plain PSL.",
  flags: { formulae: { value: "FILE", help: "a file with one formula a line" } },
  epilogue: "Example: go2pins pslrec '[] forall i in fact upto 3: n@(i+1) < n@i'",
  dashes: "-",
};

export async function pslrecCommand({ args, folder, stdout }: Invocation): Promise<number> {
  const parsed = parseArguments(args, usage);
  if (parsed.wantsHelp) {
    stdout.write(helpText(usage));
    return 0;
  }
  const formulae: FormulaSource[] = [];
  for (const file of parsed.flags.formulae ?? []) formulae.push(...(await loadFormulae({ folder, file })));
  formulae.push(...[...parsed.operands, ...parsed.rest].map((text) => ({ name: text, text })));
  if (formulae.length === 0) throw new InputError(`Give a formula. ${usage.epilogue}`);
  stdout.write(formulae.map((formula) => `${printable(printExpansion(formula))}\n`).join(""));
  return 0;
}
