import type { Guide } from '../workspace/guide';
import { ADDRESS_FORM, ServerChoice, serverAddress } from '../workspace/terminology/choice';
import { host, note, Refusal } from './terminal';

/** An answer can raise new questions: a code that is not in one include may be in the next. */
const MOST_ROUNDS = 5;

export function chooseServer(written: string | undefined, offline: boolean): ServerChoice {
  const choice = new ServerChoice({ host });
  if (written === undefined) return choice;
  const address = serverAddress(written);
  if (address === undefined) throw new Refusal(`--terminology-server takes ${ADDRESS_FORM}.`);
  if (offline || host.isOffline) note('The terminology server is not asked, since this run is offline.');
  else choice.use(address);
  return choice;
}

/** Validates until the server has answered all that validation asks, or has failed. */
export async function askServer(
  { server }: ServerChoice,
  guide: Guide,
  uris: readonly string[],
): Promise<void> {
  if (!server) return;
  const faultBefore = server.fault;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const uri of uris) guide.findingDiagnostics(uri);
    if (!server.validations.isBusy) break;
    await server.validations.settled();
  }
  await server.save();
  if (server.fault && !faultBefore)
    note(`Some codes are not checked. The terminology server fails: ${server.fault}.`);
}
