/** Ends the run with its message alone: a wrong answer, or something missing on the machine. */
export class BenchError extends Error {}
