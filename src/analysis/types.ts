/** The types of `downside-risk/analysis`. */
export type { Format } from "../io/write/encoders.js";
export type { FieldName, MeasureName } from "../measures/catalog.js";
export type { SummaryField } from "../measures/downsideSummary.js";
export type { Control, Progress } from "../parallel/control.js";
export type { Analysis } from "./analysis.js";
export type { AnalysisWarning, WarningCode } from "./messages/messages.js";
export type {
  AnalysisInput,
  AnalysisOptions,
  Bound,
  ByName,
  DrawdownsCall,
  FileInput,
  OptimizeCall,
  PageCall,
  Paths,
  PeriodicCall,
  PortfolioCall,
  RollingCall,
  SemicovarianceCall,
  SharedOptions,
  SummaryCall,
} from "./options/interfaces.js";
export type { SpanName } from "./options/spans.js";
export type {
  DrawdownRow,
  FrontierRow,
  HoldingRow,
  MatrixRow,
  OverviewRow,
  Report,
  SummaryRow,
  TimeRow,
} from "./output/report.js";
