/** A progress bar on stderr. It shows only on a terminal, and only once the work has proved long. */

const DELAY_MS = 400;
const REDRAW_MS = 80;

let shown = false;

export function clearProgress(): void {
  if (shown) process.stderr.write("\r\x1b[K");
  shown = false;
}

export function progressBar(label: string): (progress: { done: number; total: number }) => void {
  let due = performance.now() + DELAY_MS;
  return ({ done, total }) => {
    if (!process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + REDRAW_MS;
    const share = Math.min(done / total, 1);
    const width = Math.max(0, Math.min(30, (process.stderr.columns || 80) - label.length - 9));
    const filled = Math.floor(share * width);
    process.stderr.write(
      `\r${label} [${"#".repeat(filled)}${"-".repeat(width - filled)}] ${Math.floor(100 * share)}%\x1b[K`,
    );
    shown = true;
  };
}
