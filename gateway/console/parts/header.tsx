export const views = ['Explore', 'Plan', 'Graph', 'Usage'] as const;
export type View = (typeof views)[number];

const reachLabels = {
  connecting: 'Connecting',
  ready: 'Ready',
  unready: 'Not ready',
  away: 'Away',
};
export type Reach = keyof typeof reachLabels;

interface Props {
  readonly view: View;
  readonly reach: Reach;
  readonly theme: 'light' | 'dark';
  setTheme(theme: 'light' | 'dark'): void;
  /** Present while the page holds an admin token. */
  readonly onLock: (() => void) | undefined;
}

export function Header({ view, reach, theme, setTheme, onLock }: Props) {
  const otherTheme = theme === 'dark' ? 'light' : 'dark';
  return (
    <header className="masthead">
      <h1>
        <img src="console/icon.svg" alt="" /> Weft
      </h1>
      <nav aria-label="Views">
        {views.map((name) => (
          <a key={name} href={`#${name.toLowerCase()}`} aria-current={name === view && 'page'}>
            {name}
          </a>
        ))}
      </nav>
      <span className="state" data-state={reach}>
        {reachLabels[reach]}
      </span>
      {onLock && (
        <button className="button" onClick={onLock}>
          Forget admin token
        </button>
      )}
      <button className="button" onClick={() => setTheme(otherTheme)}>
        Use {otherTheme} theme
      </button>
    </header>
  );
}
