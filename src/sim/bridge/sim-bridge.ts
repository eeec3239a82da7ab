import type { SchedulerLike } from 'rxjs';
import type { MissionSettings } from '../../settings/settings.ts';
import { ActionClients } from './action-clients.ts';
import type { Body } from './drive.ts';
import { BROKEN_FRAMES, brokenMessages } from './garbage.ts';
import { Graph } from './graph.ts';
import { Nav2Node } from './nav2-node.ts';
import { Outages } from './outages.ts';
import { type Dialect, type Fault, type FaultKind, maxMessageBytes, type Quirks } from './quirks.ts';
import type { Request } from './requests.ts';
import { RobotNodes } from './robot-nodes.ts';
import { type Host, type Peer, Session } from './session.ts';
import { Stack } from './stack.ts';

export interface BridgeOptions {
  dialect: Dialect;
  quirks: Quirks;
  faults: Fault[];
  scheduler: SchedulerLike;
}

/** The simulated robot behind the rosbridge protocol. Its owner supplies connections, and calls `step`. */
export class SimBridge implements Host {
  readonly graph: Graph;
  readonly scheduler: SchedulerLike;
  readonly maxMessageBytes: number;
  readonly pngWorks: boolean;
  /** How often the bridge would have warned of a message that was not latched as its topic is. */
  latchWarnings = 0;
  private readonly stack: Stack;
  private readonly outages: Outages;
  private readonly nodes: RobotNodes;
  private readonly actions: ActionClients | undefined;
  private readonly sessions = new Set<Session>();
  private readonly faults: Fault[];
  private readonly held: (() => void)[] = [];

  constructor(
    private readonly body: Body,
    settings: MissionSettings,
    { dialect, quirks, faults, scheduler }: BridgeOptions,
  ) {
    this.scheduler = scheduler;
    this.maxMessageBytes = maxMessageBytes(dialect, quirks);
    this.pngWorks = dialect === 'ros1' || !['1.3', '2.1'].includes(quirks.bridge);
    this.faults = faults.toSorted((a, b) => a.atS - b.atS);
    this.graph = new Graph(dialect);
    this.stack = new Stack(dialect, quirks, this.graph, scheduler);
    this.outages = new Outages(this.stack);
    this.nodes = new RobotNodes(this.stack, this.outages, body, settings);
    const { navigator, drive } = this.nodes;
    if (navigator instanceof Nav2Node && quirks.bridge !== '1.3')
      this.actions = new ActionClients(this.stack, navigator, drive);
  }

  get frozen(): boolean {
    return this.outages.has('freeze');
  }

  /** A goal has just ended, or a client that may send goals has just joined. */
  get awaitsGoal(): boolean {
    return this.stack.awaitsGoal;
  }

  get threads(): number {
    return this.stack.services.threads;
  }

  get refusing(): boolean {
    return this.outages.has('drop');
  }

  whenAwake(work: () => void): void {
    if (this.frozen) this.held.push(work);
    else work();
  }

  connect(peer: Peer): { receive(text: string): void; closed(): void } {
    const session = new Session(this, peer);
    this.sessions.add(session);
    return {
      receive: (text) => session.receive(text),
      // The robot drives on: a goal outlives the connection that sent it.
      closed: () =>
        this.whenAwake(() => {
          session.end();
          this.sessions.delete(session);
        }),
    };
  }

  /** Runs the robot for one step of simulated time. */
  step(): void {
    if (this.outages.has('pause-clock')) return;
    this.nodes.step();
    this.actions?.step();
    while (this.faults[0]?.atS <= this.body.timeS) {
      const [{ kind, durationS }] = this.faults.splice(0, 1);
      this.inject(kind, durationS);
    }
  }

  inject(kind: FaultKind, durationS = 0): void {
    const effects: Record<FaultKind, () => void> = {
      drop: () => {
        for (const { peer } of [...this.sessions]) peer.cut();
        this.outages.begin('drop', durationS);
      },
      freeze: () => this.outages.begin('freeze', durationS, () => this.thaw()),
      'restart-bridge': () => this.restart(durationS),
      deaf: () => {
        this.graph.deaf = true;
        this.outages.begin('deaf', durationS, () => this.restart(0));
      },
      malformed: () => this.sendGarbage(),
      ...this.nodes.faults(durationS),
    };
    effects[kind]();
  }

  serve(request: Request, session: Session): void {
    const { graph, stack } = this;
    if (request.op === 'advertise') {
      graph.advertise(request.topic, request.type, { latch: request.latch });
      stack.expectGoal(true);
    }
    if (request.op === 'publish') {
      if (graph.isLatched(request.topic) && !request.latch) this.latchWarnings++;
      graph.publish(request.topic, request.msg);
    }
    if (request.op === 'send_action_goal') this.actions?.send(request, session);
    if (request.op === 'cancel_action_goal') this.actions?.cancel(request, session);
    if (request.op === 'advertise_service') stack.services.loadType(request.type);
    if (request.op === 'call_service') stack.services.call(request, session);
  }

  private restart(discoveryS: number): void {
    const { graph, stack } = this;
    for (const { peer } of [...this.sessions]) peer.cut();
    stack.services.forgetTypes();
    graph.deaf = false;
    graph.discovering = stack.dialect === 'ros2';
    this.outages.begin('restart-bridge', discoveryS, () => {
      graph.discovering = false;
    });
  }

  private thaw(): void {
    for (const work of this.held.splice(0)) work();
  }

  private sendGarbage(): void {
    for (const [topic] of this.graph.list()) {
      for (const message of brokenMessages(this.stack)) this.graph.relay(topic, message);
    }
    for (const { peer } of this.sessions) {
      for (const frame of BROKEN_FRAMES) this.whenAwake(() => peer.send(frame));
    }
  }
}
