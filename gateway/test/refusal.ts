import { RequestError } from '../src/core/errors.js';

/** How a guard refused what `step` gave it, or undefined where it did not. */
export async function refusalOf(step) {
  try {
    await step();
    return undefined;
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const [{ message, extensions }] = error.errors;
    return { ...extensions, message, status: error.status, headers: error.headers };
  }
}
