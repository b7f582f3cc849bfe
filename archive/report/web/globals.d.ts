// What the pages get from D3 and from the program.
declare const d3: any;

interface Pair {
  in1: string[];
  in2: string[];
  out1: string;
  out2: string;
  error1: boolean;
  error2: boolean;
}

interface Kind {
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
