// What data.rs writes. Lengths are the design's, with y upward.

type Point = [x: number, y: number];
type Rect = [x: number, y: number, width: number, height: number];

interface Placement {
  rect: Rect;
  /** Its place in `Data.orientations`. */
  orientation: number;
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
  /** In shares of the unrotated size, from the centre: all corners, and two of its largest rectangle. */
  polygon?: { corners: Point[]; largest: Point[] };
  /** Its rectangles with their halo. */
  halo?: Rect[];
  tags?: Record<string, string>;
  pinSides?: string;
  feedthrough?: number;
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
  /** Of a group. */
  region: Rect | null;
}

interface Violation {
  kind: string;
  modules: number[];
  message: string;
  /** Of an overlap. */
  common: Rect | null;
}

interface Frame {
  outline: Rect;
  step: number;
  /** Every module's x, then every y, width and height, in steps from the outline's corner; then the orientations. */
  numbers: number[];
}

interface Still {
  stage: string;
  title: string;
  wirelength: number;
  overlap: number;
  frame: Frame;
}

interface Candidate {
  statistics: Record<string, number>;
  givenUp: number;
  frame: Frame;
}

interface Route {
  net: number;
  to: number;
  wires: number;
  length: number;
  /** A rectangle of its width for each step. */
  bands: Rect[];
}

interface BusPin {
  route: number;
  module: number;
  side: string;
  span: [from: number, to: number];
  ends: [Point, Point];
}

/** Its room and its load are widths. A wall that is null is the outline. */
interface Channel {
  rect: Rect;
  walls: (number | null)[];
  room: number;
  load: number;
  routes: number[];
}

interface Baseline {
  former: (Placement | null)[];
  /** The wirelengths, and what each module's nets have gained. */
  scores: { before: number; after: number; gains: number[] } | null;
}

interface Data {
  title: string;
  version: string;
  isInMicrons: boolean;
  isChip: boolean;
  /** Whether the statistics may be out of date. */
  isEdited: boolean;
  wirelength: number | null;
  statistics: Record<string, number>;
  options: { name: string; value: string; isDefault: boolean; help: string }[];
  outline: Rect;
  view: Rect;
  modules: Module[];
  /** `axes` is what becomes of the x axis and of the y axis. */
  orientations: { name: string; axes: [Point, Point] }[];
  /** A pin has a module, and two offsets in fractions of that module's size. */
  nets: {
    names: string[];
    weights: number[];
    wires: number[];
    degrees: number[];
    modules: number[];
    offsets: number[];
  };
  buses: { routes: Route[]; pins: BusPin[]; channels: Channel[] };
  blockages: Rect[];
  constraints: Constraint[];
  violations: Violation[];
  unmet: Violation[];
  warnings: string[];
  failure: string | null;
  stills: Still[];
  candidates: Candidate[];
  baseline: Baseline | null;
}

/** One for each module. */
type Placements = (Placement | undefined)[];

/** What the picture shows: the result, a step of the run or a candidate. */
interface Moment {
  title: string;
  wirelength: number | null;
  outline: Rect;
  placements: Placements;
  /** The length that its positions are rounded to; 0 for the result. */
  step: number;
}
