import type { EngineName } from '../results.ts';
import type { Cluster, Engine, Setup } from './engine.ts';
import { embeddedFlink, flinkCluster } from './flink.ts';
import type { Aim } from './flink-config.ts';
import { kafkaStreams } from './kafka-streams.ts';
import { plainLoop } from './plain-loop.ts';
import { embeddedSangam } from './sangam.ts';
import { SangamCluster } from './sangam-cluster.ts';

export async function startEmbedded(name: EngineName, setup: Setup): Promise<Engine> {
  if (name === 'plainLoop') return plainLoop();
  if (name === 'kafkaStreams') return kafkaStreams(setup);
  return name === 'sangam' ? embeddedSangam(setup) : embeddedFlink(name, setup);
}

export function startCluster(name: EngineName, aim: Aim, setup: Setup): Promise<Cluster> {
  if (name === 'plainLoop' || name === 'kafkaStreams') throw new Error(`${name} has no cluster.`);
  return name === 'sangam' ? SangamCluster.start(setup) : flinkCluster(name, aim, setup);
}

export function startOnKafka(name: EngineName, setup: Setup): Promise<Engine> {
  return name === 'kafkaStreams' ? kafkaStreams(setup) : startCluster(name, 'throughput', setup);
}
