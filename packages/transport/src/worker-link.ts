import { SangamError, sleep, systemClock } from '@sangam/base';
import type { FromWorker, LinkToJobManager } from '@sangam/protocol';
import { metadataWith } from './channels.ts';
import { decodeToWorker, encodeFromWorker } from './control-codec.ts';
import { contact, findLeader, type JobManagerAddress, keyOf, peersOf } from './find-leader.ts';
import type { sangam } from './generated/messages.js';
import { JOB_MANAGER } from './methods.ts';
import { accepted, StreamLink } from './stream-link.ts';

const LOOK_FOR_SUCCESSOR_MS = 1000;

/** Opens a worker's link to the job manager that leads. The link breaks when another takes over. */
export async function dialJobManager(target: JobManagerAddress): Promise<LinkToJobManager> {
  const { client, peer, role } = await findLeader(target);
  if (role?.epoch == null) {
    client.close();
    throw new SangamError(
      'SANGAM_UNAVAILABLE',
      `What answers as ${peer.name} is an earlier release, or not Sangam. This worker joins once that is upgraded.`,
    );
  }
  const { path, requestSerialize, responseDeserialize } = JOB_MANAGER.join;
  const call = client.makeBidiStreamRequest(path, requestSerialize, responseDeserialize, metadataWith(target.token));
  const ended = new AbortController();
  call.once('status', () => {
    ended.abort();
    client.close();
  });
  await accepted(call, peer.name);
  const link = new StreamLink({
    input: call,
    decode: (wire: sangam.v1.ToWorker) => [decodeToWorker(wire)],
    write: (message: FromWorker) => call.write(encodeFromWorker(message)),
    end() {
      ended.abort();
      call.end();
    },
  });
  const leave = (): void => link.break('another job manager has taken over');
  void watchForSuccessor(target, keyOf(peer), role.epoch, ended.signal, leave);
  return link;
}

/** A leader that is frozen, or cut off from the storage, cannot tell its workers that it has been ousted. */
async function watchForSuccessor(
  target: JobManagerAddress,
  leaderKey: string,
  epoch: number,
  ended: AbortSignal,
  onFound: () => void,
): Promise<void> {
  const asking = new Set([leaderKey]);
  while (!ended.aborted) {
    for (const peer of await peersOf(target)) {
      if (asking.has(keyOf(peer))) continue;
      asking.add(keyOf(peer));
      contact(peer, target.token)
        .then(({ client, role }) => {
          client.close();
          if (role?.reachesStorage && (role.epoch ?? 0) > epoch) onFound();
        })
        // One that cannot be reached is no successor.
        .catch(() => {})
        .finally(() => asking.delete(keyOf(peer)));
    }
    await sleep(systemClock, LOOK_FOR_SUCCESSOR_MS, ended);
  }
}
