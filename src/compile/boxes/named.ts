// The functions that the user names as black boxes.
import { quote } from "../../config/values.ts";
import { InputError } from "../../errors.ts";
import { didYouMean } from "../../logic/names.ts";
import { at, functionsOf } from "../frontend/inspect.ts";
import type { FunctionId, Program } from "../frontend/ir.ts";
import { reasonText, Visibility } from "./visibility.ts";

/** All that runs inside the named functions. Throws for one that cannot be a black box. */
export function namedBoxes(program: Program, names: string[], filePath: (file: string) => string): Set<FunctionId> {
  if (names.length === 0) return new Set();
  const visibility = new Visibility(program);
  const named = names.flatMap((name) => functionsNamed(program, name));
  for (const id of named) {
    const reason = visibility.ofFunction(id);
    if (!reason) continue;
    const { file, line } = reason.instruction;
    const place = file ? `${filePath(at(program.files, file).path)}:${line}: ` : "";
    throw new InputError(`${place}${at(program.functions, id).name} cannot be a black box: it ${reasonText(reason)}.`);
  }
  return visibility.reachedFrom(named);
}

/** "f", "T.m" and "(*T).m", also after the package's name. A function that no entry reaches has no code to box. */
function functionsNamed(program: Program, name: string): FunctionId[] {
  const plain = (text: string): string => text.replace(/\[.*\]|[(*)]/g, "");
  const prefixes = ["", `${program.packageName}.`, `${program.packageName}_`];
  const matches = (declared: string): boolean => prefixes.some((prefix) => prefix + plain(declared) === plain(name));
  const reached = functionsOf(program).filter(([, func]) => func.origin === "user" && matches(func.name));
  if (reached.length > 0 || program.declared.some(matches)) return reached.map(([id]) => id);
  const advice = didYouMean(name, program.declared);
  throw new InputError(`-blackbox-fn: ${quote(name)} is not a function of package ${program.packageName}.${advice}`);
}
