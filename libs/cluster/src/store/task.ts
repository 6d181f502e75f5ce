/** A piece of work with one owner at a time. Its job in a queue is only a reminder of it. */
export interface Task {
  readonly batch: string;
  /** A slice is a worker's. A run is a coordinator's, and has one scenario. */
  readonly kind: 'slice' | 'run';
  /** The scenarios from this index, up to but without `to`. */
  readonly from: number;
  readonly to: number;
  /** Its number among its batch's tasks, which tells two over the same scenarios apart. */
  readonly turn: number;
}

/** The right to write a task's results, for as long as the store holds the same token. */
export interface Claim<Work = Task> {
  readonly task: Work;
  readonly token: string;
}

/** It is also the id of the task's job, and so holds no colon. */
export function idOfTask({ batch, kind, from, to, turn }: Task): string {
  return [batch, kind, from, to, turn].join('_');
}

export function taskOfId(id: string): Task {
  const [batch, kind, from, to, turn] = id.split('_');
  return { batch, kind: kind as Task['kind'], from: +from, to: +to, turn: +turn };
}
