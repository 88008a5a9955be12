// What data.rs writes. Lengths are the design's, with y upward.

type Point = [x: number, y: number];
type Rect = [x: number, y: number, width: number, height: number];

interface Placement {
  rect: Rect;
  orientation: string;
}

interface Module {
  name: string;
  kind: "hard" | "soft" | "fixed" | "cluster" | "pad";
  area: number;
  /** The name, and then ever shorter forms of it. */
  labels?: string[];
  at?: Placement;
  /** The least and greatest width / height. */
  aspects?: [number, number];
  halo?: Rect;
  fence?: Rect;
  guide?: Rect;
}

interface Constraint {
  text: string;
  weight: number | null;
  holds: boolean;
  modules: number[];
  lines: [Point, Point][];
  /** Of the lines, in pixels. */
  width: number;
}

interface Violation {
  modules: number[];
  message: string;
  isOverlap: boolean;
}

interface Still {
  stage: string;
  title: string;
  wirelength: number;
  overlap: number;
  outline: Rect;
  step: number;
  /** Every module's x, then every y, width and height; in steps, from the outline's corner. */
  steps: number[];
}

interface Data {
  title: string;
  version: string;
  wirelength: number | null;
  statistics: Record<string, number>;
  options: { name: string; value: string; isDefault: boolean; help: string }[];
  outline: Rect;
  view: Rect;
  modules: Module[];
  /** By orientation: what becomes of the x axis and of the y axis. */
  turns: Record<string, [Point, Point]>;
  /** A pin has a module, and two offsets in fractions of that module's size. */
  nets: { names: string[]; weights: number[]; degrees: number[]; modules: number[]; offsets: number[] };
  blockages: Rect[];
  constraints: Constraint[];
  violations: Violation[];
  unmet: Violation[];
  warnings: string[];
  failure: string | null;
  stills: Still[];
  baseline: (Placement | null)[] | null;
}

/** One for each module. */
type Placements = (Placement | undefined)[];
