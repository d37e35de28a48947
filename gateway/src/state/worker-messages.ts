import type { Tally } from './counters.js';

interface Event {
  readonly type: 'event';
  readonly channel: string;
  readonly text: string;
}

interface Question {
  readonly type: 'question';
  readonly id: number;
  readonly topic: string;
  readonly question: string;
}

/** From a worker to the process that started it. */
export type ToHub =
  | Event
  | Question
  | { readonly type: 'answer'; readonly id: number; readonly answer: string | undefined }
  | { readonly type: 'count'; readonly id: number; readonly key: string; readonly window: number };

export type FromHub =
  | Event
  | Question
  | { readonly type: 'answers'; readonly id: number; readonly answers: string[] }
  | { readonly type: 'tally'; readonly id: number; readonly tally: Tally };
