// The protocol allows requests only between `initialize` and `shutdown`. The library does not hold to that.
import {
  type Connection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  ResponseError,
} from 'vscode-languageserver';

/** A request that is out of turn is handed on under this name, whose handler refuses it. */
const OUT_OF_TURN = '$/fsh/outOfTurn';

const REFUSALS = {
  new: [ErrorCodes.ServerNotInitialized, 'The first request must be "initialize".'],
  running: [ErrorCodes.InvalidRequest, 'The server is initialized already.'],
  'shut down': [ErrorCodes.InvalidRequest, 'The server has been shut down.'],
} as const;

export class Lifecycle implements MessageStrategy {
  private stage: keyof typeof REFUSALS = 'new';

  handleMessage(message: Message, next: (message: Message) => void): void {
    if (Message.isRequest(message)) {
      const { method } = message;
      const isInTurn = this.stage === (method === 'initialize' ? 'new' : 'running');
      if (!isInTurn) return next({ ...message, method: OUT_OF_TURN, params: undefined } as Message);
      if (method === 'initialize') this.stage = 'running';
      if (method === 'shutdown') this.stage = 'shut down';
    } else if (Message.isNotification(message) && this.stage !== 'running' && message.method !== 'exit') {
      return;
    }
    return next(message);
  }

  refuseOn(connection: Connection): void {
    connection.onRequest(OUT_OF_TURN, () => {
      const [code, message] = REFUSALS[this.stage];
      return new ResponseError(code, message);
    });
  }
}
