/** Tests each sample against the rules, and says what each rule has found once for all the assets that show it. */
import { someNames } from "../../io/problems.js";
import type { Sample } from "../samples/sample.js";
import type { Messages } from "./messages.js";
import { RULES, type Rule, type RuleContext } from "./rules.js";

/** What one rule has found in the assets for which its sentence is the same. */
interface Finding {
  rule: number;
  figures: number[];
  assets: string[];
  /** The position of the first of them. Findings are told in that order, whichever thread made them. */
  first: number;
}

export type RuleFindings = Map<string, Finding>;

export class Diagnostics {
  readonly #context: RuleContext;
  readonly #rules: Rule[];
  readonly #positionOf: (name: string) => number;
  #findings: RuleFindings = new Map();

  constructor(context: RuleContext, positionOf: (name: string) => number) {
    this.#context = context;
    this.#rules = RULES.filter(({ applies }) => !applies || applies(context));
    this.#positionOf = positionOf;
  }

  /** Looks for the signs of a wrong number, or only for those of a wrong target. */
  check(sample: Sample, isOnlyTarget = false): void {
    const { names } = sample.returns;
    const first = this.#positionOf(names[0]);
    for (let rule = 0; rule < this.#rules.length; rule++) {
      const { test, figuresOf, isGeneral } = this.#rules[rule];
      const isSettled = isGeneral ? (this.#findings.get(String(rule))?.first ?? Infinity) <= first : isOnlyTarget;
      const found = !isSettled && test(sample, this.#context);
      if (!found) continue;
      const assets: string[] = Array.isArray(found) ? found : names;
      if (assets.length > 0) this.#add({ rule, figures: figuresOf?.(sample, this.#context) ?? [], assets, first });
    }
  }

  #add(finding: Finding): void {
    const { isGeneral } = this.#rules[finding.rule];
    const key = isGeneral ? String(finding.rule) : `${finding.rule} ${finding.figures}`;
    const known = this.#findings.get(key) ?? { ...finding, assets: [] };
    if (finding.first < known.first) Object.assign(known, { first: finding.first, figures: finding.figures });
    if (!isGeneral) for (const name of finding.assets) known.assets.push(name);
    this.#findings.set(key, known);
  }

  /** Gives up what has been found so far, for another thread to add. */
  take(): RuleFindings {
    const findings = this.#findings;
    this.#findings = new Map();
    return findings;
  }

  add(findings: RuleFindings): void {
    for (const finding of findings.values()) this.#add(finding);
  }

  /** `all` are the assets in the order in which to name them. */
  report(messages: Messages, all: readonly string[]): void {
    const findings = [...this.#findings.values()].sort((a, b) => a.rule - b.rule || a.first - b.first);
    for (const { rule, figures, assets: found } of findings) {
      const { code, sentence, isGeneral } = this.#rules[rule];
      const isFound = new Set(found);
      const assets = all.filter((name) => isFound.has(name));
      const names = someNames(assets);
      const have = `${names} ${assets.length > 1 ? "have" : "has"}`;
      const areAll = findings.filter((each) => each.rule === rule).length === 1;
      const message = sentence({ names, have, areAll }, figures, this.#context);
      if (code) messages.warn(code, message, isGeneral ? undefined : assets);
      else messages.notes.push(String(message));
    }
  }
}
