import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { resultsIn, Workspace } from '../support/command.js';
import { TWO_PLANTS } from '../support/two-plants.js';

const SWEEP = 'batch m.json --workers 1 --sweep constraints.demand.equal=1:19:300';
const failure = (code: number, message: string) => ({
  code,
  stderr: expect.stringContaining(message),
});

describe('output that fails', () => {
  it.each([
    ['solve m.json --out absent/r.json', 'its folder does not exist'],
    [`${SWEEP} --out m.json/r.csv`, 'its folder does not exist'],
    ['solve m.json --out ./m.json', 'would overwrite an input'],
  ])('is refused before solving: %s', async (line, message) => {
    const space = new Workspace({ 'm.json': TWO_PLANTS });
    expect(await space.genlp(line)).toMatchObject(failure(2, message));
    expect(JSON.parse(space.read('m.json'))).toEqual(TWO_PLANTS);
  });

  it('leaves an earlier output alone when the input is bad', async () => {
    const space = new Workspace({ 'm.json': TWO_PLANTS, 'r.csv': 'last week' });
    const run = await space.genlp('batch m.json --sweep variables.eest.cost=1:2:3 --out r.csv');
    expect(run).toMatchObject(failure(2, 'east'));
    expect(space.read('r.csv')).toBe('last week');
  });

  it.each(['solve m.json --out r.json', `${SWEEP} --out r.jsonl`])(
    'leaves an earlier output alone when there is no room at all: %s',
    async (line) => {
      const space = new Workspace({ 'm.json': TWO_PLANTS, 'r.json': 'kept', 'r.jsonl': 'kept' });
      expect(await space.shell(`ulimit -f 0; genlp ${line}`)).toMatchObject(
        failure(4, 'cannot write r.json'),
      );
      expect([space.read('r.json'), space.read('r.jsonl')]).toEqual(['kept', 'kept']);
      expect(readdirSync(space.folder).sort()).toEqual(['m.json', 'r.json', 'r.jsonl']);
    },
  );

  it('keeps whole lines when room runs out part of the way, and resumes from them', async () => {
    const space = new Workspace({ 'm.json': TWO_PLANTS });
    const run = await space.shell(`ulimit -f 100; genlp ${SWEEP} --out r.jsonl`);
    expect(run).toMatchObject(failure(4, 'Add --resume to go on'));
    expect(resultsIn(space.read('r.jsonl')).length).toBeGreaterThan(0);
    await space.genlp(`${SWEEP} --out r.jsonl --resume`);
    expect(resultsIn(space.read('r.jsonl')).map(({ index }) => index)).toEqual([
      ...Array(300).keys(),
    ]);
  });

  it.runIf(existsSync('/dev/full'))('says that the disk is full', async () => {
    const space = new Workspace({ 'm.json': TWO_PLANTS });
    symlinkSync('/dev/full', space.path('r.csv'));
    expect(await space.genlp(`${SWEEP} --out r.csv`)).toMatchObject(failure(4, 'the disk is full'));
    expect(await space.shell('genlp solve m.json > r.csv')).toMatchObject(
      failure(4, 'the disk is full'),
    );
  });

  it('stops when its pipe is closed', async () => {
    const run = await new Workspace({ 'm.json': TWO_PLANTS }).shell(
      `genlp ${SWEEP}000 | head -n 1`,
    );
    expect(run).toMatchObject(failure(4, 'the pipe was closed'));
    expect(JSON.parse(run.stdout).status).toBe('optimal');
  });
});
