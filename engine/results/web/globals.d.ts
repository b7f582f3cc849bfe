// What the pages get from D3 and from the program.
declare const d3: any;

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
}

interface Condition {
  file: string;
  line: number;
  text: string;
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

interface LiveStatus {
  subject: string;
  function: string;
  phase: string;
  seconds_left: number | null;
  pairs: number;
  pairs_per_second: number;
  cells: number;
  checkpoint_failing: boolean;
  at_memory_cap: boolean;
  islands: {pairs_per_second: number}[];
  curve: CurvePoint[];
  kinds: Kind[];
}

type PackedPair = [string, string, string, string, number, number];

interface HeatAxis {
  name: string;
  width: number;
  labels: string[];
}

interface Report {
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
  legs: {command: string, seed: string, threads: number, strategy: string, pairs: number,
    seconds: number}[];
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

interface Difference {
  heading: string;
  where: string;
  call: string;
  old: string;
  new: string;
  old_error: boolean;
  new_error: boolean;
  condition?: Condition;
  others: string[];
  along: string;
  course: {at: string; old: string; new: string; differs: boolean}[];
}

interface Findings {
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

interface Scan {
  functions: ScanFunction[];
  suspects: ScanSuspect[];
  excluded: {path: string, reason: string}[];
  // Only while it runs.
  seconds_left?: number | null;
  checkpoint_failing?: boolean;
  at_memory_cap?: boolean;
}
