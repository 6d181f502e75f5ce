export interface PlotPoint {
  readonly x: number;
  /** NaN breaks a line. */
  readonly y: number;
  /** The heading of its tooltip. */
  readonly title?: string;
  /** The scenario that a click on it opens. */
  readonly index?: number;
}

export interface PlotSeries {
  /** Series with names get a legend. */
  readonly name?: string;
  /** A colour of the style sheet, such as `series-1`. */
  readonly colour: string;
  readonly style: 'line' | 'curve' | 'area' | 'dots' | 'bars';
  readonly points: readonly PlotPoint[];
}

export interface Axis {
  readonly title: string;
  /** `time` is in minutes from now. */
  readonly scale?: 'log' | 'count' | 'time';
  readonly min?: number;
  readonly max?: number;
}

/** A labelled upright line. */
export interface Mark {
  readonly x: number;
  readonly label: string;
}

/** What a chart shows, in terms that owe nothing to the chart library. */
export interface PlotSpec {
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly PlotSeries[];
  readonly marks?: readonly Mark[];
}
