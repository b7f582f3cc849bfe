// What the pages get from D3 and from the program.
declare const d3: any;

type Figure = [label: string, value: string];
type Part = (Node | string)[]; // Of a live page.

interface Outcome {
  text: string;
  isError: boolean;
  isString?: boolean;
}

// A text, and the numbers in it.
interface Reading {
  wording: string; // With a mark in place of each number.
  numbers: number[];
  decimals: string; // How many each has.
}

interface Pair {
  in1: string[];
  in2: string[];
  // The same values, as the subject's language writes them.
  args1?: string[];
  args2?: string[];
  // The text before, in and after the edit, where that is inside a value.
  edit1?: string[];
  edit2?: string[];
  out1: string;
  out2: string;
  error1: boolean;
  error2: boolean;
  string1?: boolean;
  string2?: boolean;
}

interface Condition {
  file: string;
  line: number;
  text: string;
  version?: 'old' | 'new'; // In a diff.
}

interface Source {
  file: string;
  text: string;
}

interface Sweep {
  input: string[];
  moving: number;
  axis: string; // The name of the number that moves.
  is_inside: boolean; // Whether that is only a part of the moving argument.
  is_time: boolean;
  // The number, the outcome, whether that is an error, and the argument unless it is that number.
  points: [string, string, boolean, string?][];
  marks: {rank: number, below: string, above: string}[];
}

interface Sample {
  at: string;
  x: number;
  text: string;
  isError: boolean;
  name: string; // Of its band.
  numbers: number[];
}

interface Kind {
  role: string;
  why: string;
  condition: Condition | null;
  pair: Pair;
  more: Pair[];
  argument: string | null;
}

interface CurvePoint {
  seconds: number;
  cells: number;
  phase: string;
}

// What a page that the program serves has, beyond a report.
interface Live {
  state?: string; // "running", "finished", "stopped" or "failed". The page adds "lost".
  seconds_left?: number | null;
  checkpoint_failing?: boolean;
  at_memory_cap?: boolean;
}

interface LiveStatus extends Live {
  subject: string;
  function: string;
  phase: string;
  search_seconds: number;
  calls: number;
  pairs: number;
  pairs_per_second: number;
  cells: number;
  islands: {pairs_per_second: number}[];
  curve: CurvePoint[];
  kinds: Kind[];
  // Only for a diff, which has its result at the end.
  baseline?: string;
  disagreements?: Difference[];
  result?: Findings;
}

type PackedPair = [string, string, string, string, number, number];

interface HeatAxis {
  name: string;
  width: number;
  labels: string[];
}

interface Leg {
  command: string;
  is_scan: boolean;
  has_seed: boolean;
  threads: number;
  strategy: string;
  pairs: number;
  seconds: number;
}

interface Report {
  index?: string; // The URL of the project's page.
  subject: string;
  function: string;
  signature: string;
  descriptors: string;
  distance: string;
  names: string[];
  pairs: number;
  seconds: number;
  cells: number;
  traced: number;
  kind_count: number;
  kinds: Kind[];
  sweeps: Sweep[];
  sources: Source[];
  one_sided: Condition[];
  has_map: boolean;
  cell_points: PackedPair[];
  traced_points: PackedPair[];
  // A bin is a validity group, two axes, a place on each, and log10 of the PD or null.
  heat: {axes: HeatAxis[], bins: number[][]};
  curve: CurvePoint[];
  legs: Leg[];
}

interface Scaling {
  subject: string;
  strategy: string;
  pairs: number;
  repeats: number;
  cpus: number;
  cores: number;
  numa_nodes: number[];
  points: {threads: number, pairs_per_second: number, speedup: number, efficiency: number,
    spread: number, lock_waits_per_million_pairs: number, exceeds_cpus: boolean,
    likely_limit: string | null}[];
}

interface BothOutcomes {
  old: string;
  new: string;
  old_error?: boolean;
  new_error?: boolean;
  old_string?: boolean;
  new_string?: boolean;
}

interface CoursePoint extends BothOutcomes {
  at: string;
  differs: boolean;
}

interface Difference extends BothOutcomes {
  input?: unknown[] | null; // Null if the new version does not load. `call` then says so.
  change?: string;
  heading?: string;
  where?: string;
  call: string;
  condition?: Condition;
  others?: string[];
  along?: string;
  course?: CoursePoint[];
  // Only in a project's diff.
  subject?: string;
  source?: string;
  line?: number;
}

// Some lines that were edited.
interface Change {
  file: string;
  line: number;
  last_line: number;
  status: 'differs' | 'same' | 'not_run';
  calls: number;
  reason: string | null;
  version: 'old' | 'new';
}

interface Findings {
  index?: string;
  verdict?: string;
  headline?: string;
  changes?: Change[];
  subject: string;
  baseline: string;
  calls: number;
  differences: Difference[];
  not_counted: Difference[];
  unreached: Condition[];
  one_sided: Condition[];
}

interface ScanFunction {
  subject: string;
  status: string;
  reason: string | null;
  suspects?: number;
  thresholds?: number;
  pairs?: number;
  search_seconds?: number;
  threads?: number; // While it has a slice.
  page?: string; // In a report.
}

interface ScanSuspect {
  subject: string;
  source: string;
  line: number;
  why: string;
  calls: string[];
  outcomes: string[];
}

interface Exclusion {
  path: string;
  reason: string;
}

interface Scan extends Live {
  complete?: boolean;
  functions: ScanFunction[];
  suspects: ScanSuspect[];
  excluded: Exclusion[];
}

interface ComparedFunction extends ScanFunction {
  calls?: number;
  verdict?: string;
  differences?: unknown[];
}

interface ProjectDiff extends Live {
  verdict: string;
  headline?: string;
  baseline?: string;
  calls?: number;
  unchanged?: number;
  changes?: Change[];
  differences?: Difference[];
  functions?: ComparedFunction[];
  excluded?: Exclusion[];
}
