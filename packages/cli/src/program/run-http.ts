import type { Command } from 'commander';
import type { RunFlags } from '../options/flags.ts';

/**
 * Settles whether `run` serves HTTP, which `dashboard` then says, and how. The variables that it shares with the servers
 * may be meant for those: the image sets SANGAM_HOST, and a shell often holds a cluster's SANGAM_TOKEN.
 */
export function withHttpChoice(flags: RunFlags, command: Command): RunFlags {
  const isTyped = (name: keyof RunFlags): boolean => command.getOptionValueSource(name) === 'cli';
  const isSet = (name: keyof RunFlags): boolean => command.getOptionValueSource(name) !== 'default';
  const isGuarded = Boolean(flags.token || flags.readToken || flags.insecure);
  if (isTyped('host')) return { ...flags, dashboard: true };
  if (isSet('host') && isSet('httpPort') && isGuarded) {
    return { ...flags, dashboard: true, isHttpOptional: !flags.dashboard && !isTyped('httpPort') };
  }
  return {
    ...flags,
    dashboard: flags.dashboard || isTyped('httpPort'),
    host: '127.0.0.1',
    ...(!isTyped('token') && { token: undefined }),
    ...(!isTyped('tlsCert') && !isTyped('tlsKey') && { tlsCert: undefined, tlsKey: undefined }),
  };
}
