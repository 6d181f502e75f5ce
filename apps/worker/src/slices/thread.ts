import { blocksOf, serve } from '#cluster/threads.js';
import { taskRunner } from '#cluster/work/task-runner.js';
import { takeSlice } from './turn.js';

await serve((context) => taskRunner(blocksOf(context.settings), context, takeSlice));
