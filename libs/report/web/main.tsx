import type { ReportPart } from '#report/data.js';
import { mount } from './mount.js';
import { Report } from './report.js';

const parts = [...document.querySelectorAll('script[type="application/json"]')].map(
  (script) => JSON.parse(script.textContent) as ReportPart,
);
const date = document.querySelector<HTMLMetaElement>('meta[name="date"]')?.content ?? '';

mount(<Report title={document.title} date={date} parts={parts} />);
