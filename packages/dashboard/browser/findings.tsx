import type { Finding } from '@sangam/protocol';
import { Section } from './parts.tsx';

export function Findings({ findings: all }: { findings: readonly Finding[] }) {
  // The page as a whole shows the job's progress.
  const findings = all.filter(({ code }) => code !== 'progress');
  return (
    <Section title="Findings" aside={findings.length === 0 ? 'None' : ''}>
      <ul class="findings">
        {findings.map(({ code, level, operator, cause, cure }, index) => (
          <li key={`${code} ${operator} ${index}`} class={`card ${level}`}>
            <span class="level">{level}</span>
            <div>
              <p>{cause}</p>
              {cure && <p class="cure">{cure}</p>}
            </div>
            <code>{code}</code>
          </li>
        ))}
      </ul>
    </Section>
  );
}
