import type { SchedulerLike } from 'rxjs';
import type { Pose } from '../../grid/geometry.ts';
import type { MissionSettings } from '../../settings/settings.ts';
import { STEP_S } from '../simulator.ts';
import { ActionClients } from './action-clients.ts';
import { type Body, Drive, type NavigatorNode, targetSchema } from './drive.ts';
import { BROKEN_FRAMES, brokenMessages } from './garbage.ts';
import { Graph } from './graph.ts';
import { obeyKeepOutMask } from './keep-out-filter.ts';
import { MapNode } from './map-node.ts';
import { MoveBaseNode } from './move-base-node.ts';
import { Nav2Node } from './nav2-node.ts';
import { PoseNode } from './pose-node.ts';
import { offerQueries } from './queries.ts';
import { type Dialect, type Fault, type FaultKind, maxMessageBytes, type Quirks } from './quirks.ts';
import type { Request } from './requests.ts';
import { SensorNode } from './sensor-node.ts';
import { type Host, type Peer, Session } from './session.ts';
import { Stack } from './stack.ts';

const LOOP_CLOSURE = { x: 0.4, y: -0.3 };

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
  private readonly start: Pose;
  private readonly actions: ActionClients | undefined;
  private readonly stack: Stack;
  private readonly drive: Drive;
  private readonly navigator: NavigatorNode;
  private readonly poses: PoseNode;
  private readonly maps: MapNode;
  private readonly sensors: SensorNode;
  private readonly sessions = new Set<Session>();
  private readonly faults: Fault[];
  /** How many faults of each kind are in force. */
  private readonly inForce = {
    drop: 0,
    freeze: 0,
    'pause-clock': 0,
    'restart-navigator': 0,
    'restart-bridge': 0,
    deaf: 0,
    'stop-mapper': 0,
    'second-odom': 0,
  };
  private readonly held: (() => void)[] = [];
  private started = false;

  constructor(
    private readonly body: Body,
    settings: MissionSettings,
    { dialect, quirks, faults, scheduler }: BridgeOptions,
  ) {
    this.scheduler = scheduler;
    this.maxMessageBytes = maxMessageBytes(dialect, quirks);
    this.pngWorks = dialect === 'ros1' || !['1.3', '2.1'].includes(quirks.bridge);
    this.start = { ...body.pose };
    this.faults = faults.toSorted((a, b) => a.atS - b.atS);
    this.graph = new Graph(dialect);
    this.stack = new Stack(dialect, quirks, this.graph, scheduler);
    this.drive = new Drive(this.stack, body, quirks.goalTolerance ?? settings.goals.radius);
    this.navigator = new (dialect === 'ros1' ? MoveBaseNode : Nav2Node)(this.stack, this.drive);
    if (this.navigator instanceof Nav2Node && quirks.bridge !== '1.3') {
      this.actions = new ActionClients(this.stack, this.navigator, this.drive);
    }
    offerQueries(this.stack, this.navigator, settings);
    this.poses = new PoseNode(this.stack, this.start);
    this.maps = new MapNode(this.stack, settings.robot.radius, () => body.pose);
    this.sensors = new SensorNode(this.stack, settings, body.charge !== null);
    if (dialect === 'ros2' && quirks.keepOutFilter) obeyKeepOutMask(this.stack, body);
    if (!quirks.wallTime) this.graph.advertise('/clock', 'rosgraph_msgs/Clock');
    this.startNodesWhenDue();
  }

  get frozen(): boolean {
    return this.inForce.freeze > 0;
  }

  /** A goal has just ended, or a client that may send goals has just joined. */
  get awaitsGoal(): boolean {
    return this.stack.awaitsGoal;
  }

  get threads(): number {
    return this.stack.services.threads;
  }

  get refusing(): boolean {
    return this.inForce.drop > 0;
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
    if (this.inForce['pause-clock'] > 0) return;
    const { map, outcome, detections } = this.body.step();
    this.stack.rosTimeS += STEP_S;
    if (!this.stack.quirks.wallTime) this.graph.publish('/clock', { clock: this.stack.stamp() });
    this.poses.publish(this.body.pose);
    if (this.inForce['second-odom'] > 0) this.poses.publishPinned();
    if (Number.isInteger(this.body.timeS)) this.sensors.publish(this.body.charge);
    if (detections?.length) this.sensors.publishDetections(detections);
    if (map) this.publishMap();
    this.drive.hear(outcome);
    this.navigator.step();
    this.actions?.step();
    this.startNodesWhenDue();
    while (this.faults[0]?.atS <= this.body.timeS) {
      const [{ kind, durationS }] = this.faults.splice(0, 1);
      this.inject(kind, durationS);
    }
  }

  inject(kind: FaultKind, durationS = 0): void {
    const { drive, stack } = this;
    const effects: Record<FaultKind, () => void> = {
      drop: () => {
        for (const { peer } of [...this.sessions]) peer.cut();
        this.lasting('drop', durationS);
      },
      freeze: () => this.lasting('freeze', durationS, () => this.thaw()),
      'restart-navigator': () => {
        this.navigator.crash();
        this.lasting('restart-navigator', durationS, () => this.navigator.start());
      },
      'restart-bridge': () => this.restart(durationS),
      deaf: () => {
        this.graph.deaf = true;
        this.lasting('deaf', durationS, () => this.restart(0));
      },
      'foreign-goal': () => this.navigator.takeOwn(targetSchema.parse(stack.poseStamped(this.start))),
      'stop-mapper': () => {
        this.maps.stop();
        this.lasting('stop-mapper', durationS, () => this.publishMap());
      },
      'second-odom': () => this.lasting('second-odom', durationS),
      reject: () => drive.rejectNextGoal(),
      'lose-result': () => drive.spoilNextResult(0, 0),
      'late-result': () => drive.spoilNextResult(1, durationS),
      'duplicate-result': () => drive.spoilNextResult(2, 0),
      'pose-jump': () => {
        stack.shift.x += LOOP_CLOSURE.x;
        stack.shift.y += LOOP_CLOSURE.y;
        this.publishMap();
      },
      malformed: () => this.sendGarbage(),
      'pause-clock': () => this.lasting('pause-clock', durationS),
      'restart-clock': () => {
        stack.rosTimeS = 0;
      },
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

  private publishMap(): void {
    if (this.started && this.inForce['stop-mapper'] === 0) this.maps.publish(this.body.map, this.body.truth());
  }

  private restart(discoveryS: number): void {
    const { graph, stack } = this;
    for (const { peer } of [...this.sessions]) peer.cut();
    stack.services.forgetTypes();
    graph.deaf = false;
    graph.discovering = stack.dialect === 'ros2';
    this.lasting('restart-bridge', discoveryS, () => {
      graph.discovering = false;
    });
  }

  private startNodesWhenDue(): void {
    if (this.started || this.body.timeS < this.stack.quirks.startupDelay) return;
    this.started = true;
    this.poses.publishStatic();
    this.maps.start(this.body.map);
    this.navigator.start();
  }

  private lasting(kind: keyof typeof this.inForce, durationS: number, afterwards = () => {}): void {
    this.inForce[kind]++;
    this.stack.after(durationS, () => {
      if (--this.inForce[kind] === 0) afterwards();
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
