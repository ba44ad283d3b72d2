declare module "scs-solver" {
  export default function createSCS(): Promise<{
    ScsSettings: new () => object;
    setDefaultSettings(settings: object): void;
    solve(data: object, cone: object, settings: object): { x?: number[]; statusVal: number };
  }>;
}
