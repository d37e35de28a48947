import { PanelHeader, StarIcon, useGraphiQL, useGraphiQLActions } from '@graphiql/react';
import type { GraphiQLPlugin } from '@graphiql/react';
import type { Example } from '../../src/server/console/api.js';

export const examplesTitle = 'Examples';

export function examplesPlugin(examples: readonly Example[]): GraphiQLPlugin {
  return { title: examplesTitle, icon: StarIcon, content: () => <Examples examples={examples} /> };
}

function Examples({ examples }: { examples: readonly Example[] }) {
  const { addTab, changeTab } = useGraphiQLActions();
  const { tabs, activeTabIndex, queryEditor } = useGraphiQL(
    ({ tabs, activeTabIndex, queryEditor }) => ({
      tabs,
      activeTabIndex,
      queryEditor,
    }),
  );

  /** Takes the place of an example that was not edited, and of nothing else. */
  function open({ query }: Example): void {
    const index = tabs.findIndex((tab) => tab.query === query);
    if (index >= 0) return changeTab(index);
    const current = queryEditor?.getValue();
    if (current && !examples.some((example) => example.query === current)) addTab();
    queryEditor?.setValue(query);
  }

  return (
    <section className="examples" aria-label={examplesTitle}>
      <PanelHeader title={examplesTitle} />
      {examples.map((example) => (
        <button
          key={example.name}
          aria-current={tabs[activeTabIndex]?.query === example.query}
          onClick={() => open(example)}
        >
          <strong>{example.name}</strong>
          <span>{example.description}</span>
        </button>
      ))}
    </section>
  );
}
