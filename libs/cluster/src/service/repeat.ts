/**
 * Runs a chore again and again, never twice at once, until the returned function is called.
 * A chore that fails, as all do while Redis is away, is simply tried again.
 */
export function repeat(milliseconds: number, chore: () => Promise<unknown>): () => void {
  let running = false;
  const timer = setInterval(() => {
    if (running) return;
    running = true;
    void chore()
      .catch(() => undefined)
      .finally(() => (running = false));
  }, milliseconds);
  return () => clearInterval(timer);
}
