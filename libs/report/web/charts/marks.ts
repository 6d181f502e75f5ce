import { Chart, type Plugin } from 'chart.js';
import { colourOf } from '../theme.js';
import type { Mark } from './spec.js';

/** Draws each mark as a dashed line, with its label above unless that would cover the last. */
export function marksPlugin(marks: () => readonly Mark[]): Plugin {
  return {
    id: 'marks',
    afterDatasetsDraw({ ctx, chartArea, scales, width }) {
      if (marks().length === 0 || !('x' in scales)) return;
      ctx.save();
      ctx.strokeStyle = ctx.fillStyle = colourOf('muted');
      ctx.font = `500 11px ${Chart.defaults.font.family ?? ''}`;
      ctx.setLineDash([3, 3]);
      let taken = -Infinity;
      for (const { x, label } of marks()) {
        const at = Math.round(scales.x.getPixelForValue(x)) + 0.5;
        ctx.beginPath();
        ctx.moveTo(at, chartArea.top - 4);
        ctx.lineTo(at, chartArea.bottom);
        ctx.stroke();
        const length = ctx.measureText(label).width;
        const left = Math.min(at - length / 2, width - length);
        if (left < taken) continue;
        ctx.fillText(label, left, chartArea.top - 9);
        taken = left + length + 6;
      }
      ctx.restore();
    },
  };
}
