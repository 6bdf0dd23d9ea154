/** One entry of models/index.json beside the page, which the build writes. */
export interface NamedModelEntry {
  name: string;
  title: string;
  description: string;
  task: string;
  /** The bytes that must be downloaded, perhaps roughly. */
  size?: number;
  license?: string;
  /** What the licence forbids or demands, or that the model is only a demonstration. */
  notice?: string;
  /** As `mlm-infer models` prints it. */
  resolution?: string;
  /** Whether its weights lie beside the page. */
  bundled: boolean;
  /** Where the weights of any other come from. */
  host?: string;
  /** Their links, to ask for a size that is not stated. */
  weights?: string[];
  /** Relative to the page. */
  item: string;
}
