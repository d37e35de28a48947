import type { ReactNode } from 'react';

/** Stands where there is nothing to show, and says why. */
export function Notice({ title, children }: { title: string; children?: ReactNode }) {
  return (
    <div className="notice" role="status">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
