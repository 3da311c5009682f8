import type { Finding } from '@sangam/protocol';
import { Section } from './parts.tsx';
import { operatorLink } from './routes.ts';

/** Given the job's id, each finding links to its operator. */
export function Findings({ findings: all, job }: { findings: readonly Finding[]; job?: string }) {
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
            <code>
              {job && operator ? (
                <a href={operatorLink(job, operator)} title={`Open ${operator}`}>
                  {code}
                </a>
              ) : (
                code
              )}
            </code>
          </li>
        ))}
      </ul>
    </Section>
  );
}
