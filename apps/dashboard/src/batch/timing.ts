import type { BatchStatus } from '#cluster/wire/batch.js';
import { formatSeconds } from '#formats/words/numbers.js';

/** The time left while a batch runs, and the time that it took once it has ended. */
export function timingOf({
  state,
  secondsLeft,
  createdAt,
  finishedAt,
  waitingFor,
}: Pick<BatchStatus, 'state' | 'secondsLeft' | 'createdAt' | 'finishedAt' | 'waitingFor'>): string {
  if (finishedAt) {
    const taken = formatSeconds((Date.parse(finishedAt) - Date.parse(createdAt)) / 1000);
    return state === 'cancelled' ? `stopped after ${taken}` : `took ${taken}`;
  }
  if (state === 'queued' && (waitingFor ?? 'a worker') === 'a worker')
    return 'waiting for a worker';
  if (waitingFor) return 'stalled';
  if (secondsLeft === undefined) return 'time left not yet known';
  const seconds = Math.ceil(secondsLeft);
  return `about ${seconds < 60 ? `${seconds} s` : formatSeconds(seconds)} left`;
}
