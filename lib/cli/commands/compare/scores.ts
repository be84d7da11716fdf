/** What can be added up over files. */
export interface Tally {
  truth: number;
  found: number;
  matched: number;
  iouSum: number;
}

export const SHARES = ['precision', 'recall', 'f1', 'meanIoU'];

export function addedUp(a: Tally, b: Tally): Tally {
  return {
    truth: a.truth + b.truth,
    found: a.found + b.found,
    matched: a.matched + b.matched,
    iouSum: a.iouSum + b.iouSum,
  };
}

/** As in the library's `match`, a share of nothing is 1. A mean of nothing is NaN. */
export function scoresOf({ truth, found, matched, iouSum }: Tally): Record<string, number> {
  const share = (part: number, whole: number) => (whole === 0 ? 1 : part / whole);
  return {
    truth,
    found,
    matched,
    missed: truth - matched,
    spurious: found - matched,
    precision: share(matched, found),
    recall: share(matched, truth),
    f1: share(2 * matched, truth + found),
    meanIoU: iouSum / matched,
  };
}
