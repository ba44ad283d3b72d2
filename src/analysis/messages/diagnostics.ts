/** Tests each sample against the rules, and says what each rule has found once for all the assets that show it. */
import { someNames } from "../../io/problems.js";
import type { Sample } from "../samples/sample.js";
import type { Messages } from "./messages.js";
import type { Rule } from "./rules.js";
import { RULES, type RuleContext, type Subjects } from "./rules.js";

const ANYONE: Subjects = { names: "", have: "", areAll: false };

export class Diagnostics {
  readonly #context: RuleContext;
  readonly #rules: Rule[];
  /** For each rule, by what its sentence says: the first sample that showed it, and all the assets. */
  readonly #found: Map<string, { sample: Sample; assets: Set<string> }>[];

  constructor(context: RuleContext) {
    this.#context = context;
    this.#rules = RULES.filter(({ applies }) => !applies || applies(context));
    this.#found = this.#rules.map(() => new Map());
  }

  /** Looks for the signs of a wrong number, or only for those of a wrong target. */
  check(sample: Sample, isOnlyTarget = false): void {
    for (let i = 0; i < this.#rules.length; i++) {
      const { test, sentence, isGeneral } = this.#rules[i];
      const applies = isGeneral ? this.#found[i].size === 0 : !isOnlyTarget;
      const found = applies && test(sample, this.#context);
      if (!found) continue;
      const names: string[] = Array.isArray(found) ? found : sample.returns.names;
      if (names.length === 0) continue;
      const key = String(sentence(ANYONE, sample, this.#context));
      const finding = this.#found[i].get(key) ?? { sample, assets: new Set() };
      for (const name of names) finding.assets.add(name);
      this.#found[i].set(key, finding);
    }
  }

  /** `all` are the assets in the order in which to name them. */
  report(messages: Messages, all: readonly string[]): void {
    for (const [i, { code, sentence, isGeneral }] of this.#rules.entries()) {
      for (const { sample, assets: found } of this.#found[i].values()) {
        const assets = all.filter((name) => found.has(name));
        const names = someNames(assets);
        const have = `${names} ${assets.length > 1 ? "have" : "has"}`;
        const message = sentence({ names, have, areAll: this.#found[i].size === 1 }, sample, this.#context);
        if (code) messages.warn(code, message, isGeneral ? undefined : assets);
        else messages.notes.push(String(message));
      }
    }
  }
}
