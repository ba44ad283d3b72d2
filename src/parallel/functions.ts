import * as library from "../index.js";
import { OPERATIONS, type Operation } from "../operation.js";

/** What the pool offers and its workers do, by name: each function of the main entry that is an operation. */
export const FUNCTIONS = new Map(
  Object.values(library).flatMap((call): [string, Operation][] => {
    const operation = OPERATIONS.get(call);
    return operation ? [[call.name, operation]] : [];
  }),
);
