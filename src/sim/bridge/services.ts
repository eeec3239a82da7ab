import type { Graph } from './graph.ts';
import type { Dialect, Quirks } from './quirks.ts';
import type { RequestOf } from './requests.ts';
import type { Session } from './session.ts';

export interface Service {
  /** Given only for the types that Humble does not export, such as an action's own. */
  hiddenType?: string;
  /** False while its node is down. */
  exists(): boolean;
  /** May answer later, or never. */
  serve(args: unknown, reply: (values: object) => void): void;
}

/** The robot's services, as the bridge calls them. */
export class Services {
  /** Each request that waits for an answer holds one of the bridge's threads, even after its client has gone. */
  threads = 0;
  private readonly services = new Map<string, Service>();
  private readonly loadedTypes = new Set<string>();

  constructor(
    private readonly dialect: Dialect,
    private readonly quirks: Quirks,
    private readonly graph: Graph,
  ) {}

  offer(name: string, service: Service): void {
    this.services.set(name, service);
  }

  /** As `pkg/action._module/Type`. */
  loadType(type: string): void {
    const className = /^\w+\/action\._\w+\/(\w+)$/.exec(type)?.[1];
    if (className) this.loadedTypes.add(className);
  }

  forgetTypes(): void {
    this.loadedTypes.clear();
  }

  call({ id, service: name, args }: RequestOf<'call_service'>, session: Session): void {
    const { graph, dialect, quirks } = this;
    const answer = (values: object | string) =>
      session.send({ op: 'service_response', id, service: name, values, result: typeof values !== 'string' });
    const service = this.services.get(name);
    const type = service?.hiddenType;
    if (!service?.exists() || graph.discovering) answer(`Service ${name} does not exist`);
    else if (type && quirks.humble && !this.loadedTypes.has(type)) answer(`Unable to import action class ${type}`);
    else {
      this.threads++;
      if (dialect === 'ros2' && quirks.bridge === '2.1') session.block();
      service.serve(args, (values) => {
        this.threads--;
        if (graph.deaf) return;
        answer(values);
        session.unblock();
      });
    }
  }
}
