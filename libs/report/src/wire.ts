import type { Digest } from './batch/digest.js';
import type { Solution } from './solution/solution.js';

export interface Waiting {
  readonly index: number;
  readonly name: string;
}

/** The coordinator's answer to the dashboard's request for some scenarios. */
export interface DigestPage {
  /** Of those that have a result. */
  readonly digest: Digest;
  /** How many of those asked for it got through. Large results make for short pages. */
  readonly examined: number;
  /** The first few that have no result yet. */
  readonly waiting: readonly Waiting[];
}

export interface ScenarioPage {
  readonly name: string;
  /** Once it has a result. */
  readonly solution?: Solution;
}

export interface Upload {
  readonly name: string;
  /** In base64. */
  readonly content: string;
}

export interface Example {
  readonly name: string;
  readonly model: Upload;
  readonly files: readonly Upload[];
  readonly scenarios?: Upload;
  readonly sweeps: readonly string[];
}
