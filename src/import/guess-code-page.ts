// Model files hold a few short names, too little for the statistics of a general detector. Each code page is scored
// instead by where its characters fall in its table: everyday ones count for it, rare and impossible ones against.

const COMMON = 2;
const LIKELY = 1.5;
const RARE = 0.5;
const UNLIKELY = -1;
const IMPOSSIBLE = -4;

/** Scores the character at `at`, whose first byte is not ASCII: the score of each of its bytes, and their number. */
type Scorer = (text: Uint8Array, at: number) => [score: number, width: number];

const within = (byte: number, first: number, last: number): boolean => byte >= first && byte <= last;
const isAsciiLetter = (byte: number): boolean => within(byte | 0x20, 0x61, 0x7a);

const scoreShiftJis: Scorer = (text, at) => {
  const lead = text[at];
  const isHalfWidthKana = within(lead, 0xa1, 0xdf);
  if (isHalfWidthKana) return [RARE, 1];
  const trail = text[at + 1];
  if (!within(trail, 0x40, 0xfc) || trail === 0x7f) return [IMPOSSIBLE, 1];
  const isKanaOrFirstLevelKanji = within(lead, 0x81, 0x83) || within(lead, 0x88, 0x97);
  if (isKanaOrFirstLevelKanji) return [COMMON, 2];
  const isAssigned = within(lead, 0x84, 0x9f) || within(lead, 0xe0, 0xea) || within(lead, 0xfa, 0xfc);
  return isAssigned ? [RARE, 2] : [IMPOSSIBLE, 1];
};

const scoreGbk: Scorer = (text, at) => {
  const lead = text[at];
  const trail = text[at + 1];
  if (!within(lead, 0x81, 0xfe) || !within(trail, 0x40, 0xfe) || trail === 0x7f) return [IMPOSSIBLE, 1];
  const isGb2312 = within(lead, 0xa1, 0xf7) && trail >= 0xa1;
  if (!isGb2312) return [UNLIKELY, 2];
  const isFirstLevelHanzi = within(lead, 0xb0, 0xd7);
  return [isFirstLevelHanzi ? COMMON : RARE, 2];
};

const scoreLatin: Scorer = (text, at) => {
  const byte = text[at];
  if (byte < 0xa0) return [UNLIKELY, 1];
  const isLetter = byte >= 0xc0 && byte !== 0xd7 && byte !== 0xf7;
  const isInWord = isAsciiLetter(text[at - 1]) || isAsciiLetter(text[at + 1]);
  if (isLetter && isInWord) return [LIKELY, 1];
  const standsAlone = !(text[at - 1] >= 0x80) && !(text[at + 1] >= 0x80);
  return [standsAlone ? RARE : 0, 1];
};

const SCORERS: readonly (readonly [string, Scorer])[] = [
  ['windows-1252', scoreLatin],
  ['shift_jis', scoreShiftJis],
  ['gbk', scoreGbk],
];

const MAX_CHARACTERS_SCORED = 100_000;

function totalScore(text: Uint8Array, scorer: Scorer): number {
  let total = 0;
  let scored = 0;
  for (let at = 0; at < text.length && scored < MAX_CHARACTERS_SCORED; at++) {
    if (text[at] < 0x80) continue;
    const [score, width] = scorer(text, at);
    total += score * width;
    at += width - 1;
    scored++;
  }
  return total;
}

/** The likeliest of Latin-1, Shift-JIS and GBK for text that is not UTF-8, as a `TextDecoder` label. */
export function guessCodePage(text: Uint8Array): string {
  const scores = SCORERS.map(([, scorer]) => totalScore(text, scorer));
  return SCORERS[scores.indexOf(Math.max(...scores))][0];
}
