import type { KeyboardEvent } from 'react';

/**
 * Inside an editor Tab indents, so Escape steps out to its frame, and Enter there steps back in.
 * Monaco keeps an Escape that it has a use for, such as closing the completions.
 */
export function moveFocusAtEditor({ key, target }: KeyboardEvent): void {
  const frame = target instanceof Element && target.closest<HTMLElement>('.graphiql-editor');
  if (!frame) return;
  if (key === 'Escape') frame.focus();
  // GraphiQL focuses a textarea, which Monaco does not type into where the browser has EditContext.
  if (key === 'Enter' && target === frame) {
    frame.querySelector<HTMLElement>('[role="textbox"]')?.focus();
  }
}
