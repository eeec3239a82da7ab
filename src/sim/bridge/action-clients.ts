import { STEP_S } from '../simulator.ts';
import type { Drive } from './drive.ts';
import { goalSchema, type Nav2Node } from './nav2-node.ts';
import type { RequestOf } from './requests.ts';
import type { Session } from './session.ts';
import type { Stack } from './stack.ts';

const ACTION_TYPE = /^nav2_msgs\/(action\/)?NavigateToPose$/;
/** The real one died after 8 to 50. */
const CLIENTS_BEFORE_DEAFNESS = 8;

interface Client {
  request: RequestOf<'send_action_goal'>;
  session: Session;
  uuid: string;
}

/** The bridge's `send_action_goal`, which makes an action client for each goal. */
export class ActionClients {
  private readonly clients = new Set<Client>();
  private destroyed = 0;
  private readonly oldBridge: boolean;

  constructor(
    private readonly stack: Stack,
    private readonly nav2: Nav2Node,
    private readonly drive: Drive,
  ) {
    this.oldBridge = stack.quirks.bridge === '2.1';
  }

  send(request: Client['request'], session: Session): void {
    const { nav2, stack } = this;
    const client = { request, session, uuid: nav2.newUuid() };
    const goal = goalSchema.safeParse(request.args).data;
    if (!goal || !ACTION_TYPE.test(request.action_type)) {
      this.finish(client, 0, 'the goal is not a NavigateToPose goal');
      return;
    }
    if (this.oldBridge) session.block();
    stack.services.threads++;
    const answer = (accepted: boolean) => {
      if (!accepted && this.oldBridge) return;
      if (accepted) this.clients.add(client);
      nav2.result(client.uuid, ({ status, result }) => {
        stack.services.threads--;
        this.finish(client, status, accepted ? result : 'Action goal was rejected');
      });
    };
    if (nav2.running && request.action === nav2.action) nav2.send(client.uuid, goal.pose, answer);
    else answer(false);
  }

  /** Bridge 2.1 keeps the goals of all connections in one table. For newer ones the stricter case is assumed. */
  cancel({ id }: RequestOf<'cancel_action_goal'>, session: Session): void {
    for (const client of this.clients) {
      if (client.request.id !== id || (!this.oldBridge && client.session !== session)) continue;
      if (this.nav2.isRunning(client.uuid)) this.nav2.cancel(client.uuid);
      else this.stack.services.threads++;
    }
  }

  step(): void {
    const { stack } = this;
    for (const { request, session, uuid } of this.clients) {
      if (!request.feedback || !this.nav2.isRunning(uuid) || stack.graph.deaf) continue;
      const values = { current_pose: stack.poseStamped(this.drive.pose), number_of_recoveries: 0 };
      for (let sent = 0; sent < stack.quirks.feedbackRate * STEP_S; sent++) {
        session.send({ op: 'action_feedback', id: request.id, action: request.action, values });
      }
    }
  }

  private finish(client: Client, status: number, values: object | string): void {
    const { request, session } = client;
    const { graph, quirks } = this.stack;
    this.clients.delete(client);
    if (graph.deaf) return;
    session.send({ op: 'action_result', id: request.id, action: request.action, values, status, result: status !== 0 });
    session.unblock();
    if (quirks.bridge === '4.1' && ++this.destroyed % CLIENTS_BEFORE_DEAFNESS === 0) graph.deaf = true;
  }
}
