// What the server sends and takes, for the type checker. The Go types of the same names, in
// internal/control and internal/setup, say what the fields mean.

type StepName = "setup" | "signal" | "calibrate" | "evaluate" | "use" | "report";

interface Setup {
  participant: string;
  source: string;
  channels: string[] | null;
  photodiode: string;
  triggerChannel: string;
  renames?: string[];
  stream?: string;
  lslPeers: string[] | null;
  lslDiscover: boolean;
  headless: boolean;
  monitor: number;
  fullscreen: boolean;
  distanceCm: number;
  screenWidthCm: number;
  brightnessCdM2: number;
  video: string;
  layout: string;
  layoutName: string;
  faint?: boolean;
  mostTargets?: number;
  texture?: string;
  limits?: Limits;
  language?: string;
  catalogue?: string;
  speller?: string;
  voice?: string;
  wordLists?: string[];
  phrases?: Phrase[];
  acceptFlicker: boolean;
  outputs: string[] | null;
  triggers: string[] | null;
}

interface Phrase { text: string; urgent: boolean }

interface Catalogue { tag: string; name: string; note: string; source: string }

interface Words {
  voices: { id: string; name: string }[] | null;
  automatic: string;
  note: string;
  problems: string[] | null;
}

interface SpellerAdvice { kind: "full" | "few" | "yes-no"; full: number; few: number }

interface Limits {
  mostFalseCommands?: number;
  leastContrast?: number;
  mostVolume?: number;
  restAfterSeconds?: number;
  noRecalibration?: boolean;
}

type Order =
  | { do: "connect"; setup: Setup }
  | { do: "calibrate" | "evaluate"; preset: string; on: boolean }
  | { do: "pause" | "arm" | "track" | "adapt"; on: boolean }
  | { do: "falseCommands"; rate: number }
  | { do: "leaveOut"; text: string; on: boolean }
  | { do: "loadModel" | "note" | "steer" | "startDay"; text: string }
  | { do: "disconnect" | "tune" | "use" | "stop" | "finish" | "startAfresh" | "quit" }
  | { do: "acknowledge" | "answer" };

interface State {
  activity: "disconnected" | "connecting" | "ready" | "calibrate" | "evaluate" | "use" | "working";
  setup: Setup;
  next: StepName;
  blocked: Partial<Record<StepName, string>> | null;
  failure: string;
  connection: Connection | null;
  leftOut: string[] | null;
  earlierModels: { name: string; made: string }[] | null;
  calibration: Calibration | null;
  evaluation: Evaluation | null;
  drives: Drive[] | null;
  onTrack: "" | "decoder" | "keyboard";
  falseCommands: number;
  adapts: boolean;
  log: Entry[] | null;
  alarms: Entry[] | null;
  calls: Call[] | null;
  noSound: string;
  recovering: string;
  recordings: number;
}

interface Call { at: string; text: string; fault: boolean }

interface Connection {
  device: string;
  simulated: boolean;
  rateHz: number;
  channels: string[] | null;
  refreshHz: number;
  outputs: string[] | null;
  paradigm: "cvep" | "ssvep" | "p300";
  writes: boolean;
  hasArena: boolean;
  stopKey: string;
  isDesktop: boolean;
  screen: Preview;
}

interface Preview {
  widthCm: number;
  heightCm: number;
  targets: Placed[] | null;
  fillers: Box[] | null;
  patch: Box | null;
  rating: string;
  figures: string;
  exceeds: boolean;
  needsConfirming: boolean;
  problem: string;
  fontWarning: string;
  missingCharacters: string[] | null;
  pages: Page[];
  canCall: boolean;
  canRest: boolean;
  hasSettings: boolean;
  pictures?: string[];
  splitLayout?: string;
  speller: "" | "full" | "few";
  phrases: Phrase[] | null;
}

interface Page {
  name: string;
  title: string;
  background: string;
  writes: boolean;
  hasOutputs: boolean;
  sendsKeys: boolean;
  targets: Placed[];
  fillers: Box[] | null;
}

interface Box { left: number; top: number; width: number; height: number }

interface Placed extends Box {
  id: string;
  label: string;
  icon: string;
  light: string;
  dark: string;
  opacity: number;
  outline: string;
  picture?: number;
}

interface Verdict { grade: "good" | "fair" | "poor"; headline: string; advice: string; report: string }

interface Calibration extends Verdict {
  name: string;
  figures: {
    seconds: number; accuracy: number; window_seconds: number; targets: number; significance: number;
    accuracy_low?: number; accuracy_high?: number; nats_a_second?: number;
    self_taught?: boolean;
  };
  leftOut: { name: string; reason: string }[] | null;
  commandSeconds: number;
  speller: SpellerAdvice | null;
  resumed: boolean;
  response: number[] | null;
  stepMs: number;
  carriers: { name: string; share: number }[] | null;
}

interface Evaluation extends Verdict {
  figures: {
    accuracy: number;
    seconds_to_80_percent: number | null;
    commands: { trials: number; reached: number; median_seconds: number | null; wrong: number };
    selections?: { targets: number; accuracy: number; seconds: number; bits_a_minute: number } | null;
    interrupted: number;
  };
}

interface Drive {
  keyboard: boolean;
  finished: boolean;
  seconds: number;
  progress_cm: number;
  track_cm: number;
  deviation_cm: number;
  report: string;
}

interface Entry { at: string; kind: "notice" | "alarm" | "note"; text: string }

interface Live {
  seconds: number;
  progress: number;
  recording: string;
  flickering: boolean;
  paused: boolean;
  armed: boolean;
  keysArmed: boolean;
  frames: number;
  lateFrames: number;
  samples: number;
  lostSamples: number;
  signalAge: number;
  noVsync: string;
  alone: string;
  cue: string;
  text: string;
  page: number;
  still: boolean[] | null;
  status: string;
  written: string;
  labels: string[] | null;
  command: string;
  evidence: number[] | null;
  learning: boolean;
  adapting: boolean;
  updates: number;
  fallbacks: number;
  looks: Look[] | null;
}

interface Look { seconds: number; accuracy: number | null }

interface Run {
  participant: string; name: string; kind: string; made: string; bytes: number; report: string;
}

interface Choices {
  monitors: Monitor[] | null;
  layouts: { name: string; xml: string; builtIn: boolean }[] | null;
  participants: string[] | null;
  dataDir: string;
  sources: { name: string; usage: string; board: string }[];
  outputs: { name: string; title: string; example: string }[];
  brainflow: {
    boards: { name: string; title: string; channels: number; rateHz: number }[] | null;
    parameters: string; problem: string;
  };
  limits: Limits;
  languages: Catalogue[];
}

interface Days { known: Day[] | null; problems: string[] | null }

interface Day { participant: string; source: string; layoutName: string; exceeds: boolean }

interface Monitor {
  name: string; widthPx: number; heightPx: number; widthCm: number; refreshHz: number;
}

interface Amplifier { kind: "usb" | "serial" | "lsl"; name: string; description: string }

interface ChannelQuality { name: string; size: number; mains: number; problem: string; remedy: string }

interface Quality {
  channels: ChannelQuality[] | null;
  mainsHz: number;
  spectrum: { stepHz: number; median: number[] | null; chosen: number[] | null };
}
