/** The names of the months. The commonest are in a table, and the others come from `Intl` when a cell may need them. */

/** How each month's name begins in English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTHS = [
  /^(jan(uary?|v(ier)?|uari|eiro|ner)?|ene(ro)?|gen(naio)?)$/,
  /^(feb(r|ruary?|ruari|rero|braio)?|fev(r(ier)?|ereiro)?)$/,
  /^(mar(ch|z|s|zo|co)?|mrz|mrt|maart)$/,
  /^(apr(il|ile)?|avr(il)?|abr(il)?)$/,
  /^(mayo?|maio?|mag(gio)?|mei)$/,
  /^(jun(e|i|io|ho)?|juin|giu(gno)?)$/,
  /^(jul(y|i|io|ho)?|juil(let)?|lug(lio)?)$/,
  /^(aug(ust(us)?)?|aout|ago(sto)?)$/,
  /^(sep(t(ember|embre|iembre)?)?|set(tembre|embro)?)$/,
  /^(o[ck]t(ober|obre|ubre)?|ott(obre)?|out(ubro)?)$/,
  /^nov(ember|embre|iembre|embro)?$/,
  /^(de[cz](ember|embre|embro)?|dic(iembre|embre)?)$/,
];

const LANGUAGES =
  `be bg br bs ca cs cy da de el en es et eu fi fo fr fy ga gd gl hr hu hy is it ka lb lt lv mk mt nb nl nn pl pt
  rm ro ru sk sl sq sr sr-Latn sv tr uk az kk id ms he ar fa hi th`.split(/\s+/);

/** Words that languages put between a day, a month and a year. */
const FILLER = /^(de|del|dal|d|da|do|di|a|an|am|e|ko|ta|il|t|m|r|g|gada|god|godine|г|год|года|гг|р|року|թ|ж)$/;

export function withoutAccents(text: string): string {
  return text
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFKC");
}

/** The words of a date that could name its month, from text without accents. */
export function monthWords(text: string): string {
  return (text.match(/[\p{L}\p{M}]+/gu) ?? []).filter((word) => !FILLER.test(word)).join(" ");
}

/** The month that a word means in each language that has it. */
type Meanings = Map<string, number>;

let known: Map<string, Meanings> | undefined;

function namesIn(language: string): [name: string, month: number][] {
  // Beside a day, many languages decline the month's name.
  const styles = (["long", "short"] as const).flatMap((month) => [{ month }, { month, day: "numeric" as const }]);
  const names = styles.flatMap((style) => {
    const format = new Intl.DateTimeFormat(language, { ...style, calendar: "gregory", timeZone: "UTC" });
    return MONTHS.map((_, i): [string, number] => {
      const parts = format.formatToParts(Date.UTC(2001, i, 15));
      const at = parts.findIndex(({ type }) => type === "month");
      // Basque glues an ending to the name.
      const name = at < 0 ? "" : parts[at].value + (/^\p{L}*/u.exec(parts[at + 1]?.value ?? "")?.[0] ?? "");
      return [monthWords(withoutAccents(name)), i + 1];
    });
  });
  // Spreadsheets cut names to three letters, or drop the Finnish "kuu".
  const cut = names.flatMap(([name, month]) =>
    [name.slice(0, 3), name.replace(/kuu$/, "")].map((short): [string, number] => [short, month]),
  );
  const isClear = ([name, month]: [string, number]): boolean =>
    cut.every((other) => other[0] !== name || other[1] === month);
  return [...cut.filter(isClear), ...names].filter(([name]) => name !== "");
}

function meaningsOf(word: string): Meanings | undefined {
  if (!known) {
    known = new Map();
    for (const language of Intl.DateTimeFormat.supportedLocalesOf(LANGUAGES)) {
      for (const [name, month] of namesIn(language))
        known.set(name, (known.get(name) ?? new Map()).set(language, month));
    }
  }
  return known.get(word);
}

/** 1 to 12 for a name in the table, and else 0. */
export function commonMonth(word: string): number {
  return MONTHS.findIndex((pattern) => pattern.test(word)) + 1;
}

/** Each month that a word can mean. "listopad" is October in Croatian and November in Polish, so `otherNames` decide. */
export function monthsOf(word: string, otherNames: Iterable<string> = []): number[] {
  if (commonMonth(word)) return [commonMonth(word)];
  const meanings = [...(meaningsOf(word) ?? [])];
  const others = [...otherNames].map(meaningsOf).filter((each) => each !== undefined);
  const fitting = meanings.filter(([language]) => others.every((other) => other.has(language)));
  return [...new Set((fitting.length > 0 ? fitting : meanings).map(([, month]) => month))];
}

/** The month of each heading, or 0. */
export function monthsAmong(headings: readonly string[]): number[] {
  const words = headings.map((heading) => (/\d/.test(heading) ? "" : monthWords(withoutAccents(heading))));
  const distinct = new Set(words);
  const months = new Map(Array.from(distinct, (word) => [word, word ? monthsOf(word, distinct) : []]));
  return words.map((word) => (months.get(word)?.length === 1 ? (months.get(word) as number[])[0] : 0));
}
