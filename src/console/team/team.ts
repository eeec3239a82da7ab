import { coloursOf } from '../../audit/team/colours.ts';
import { type Find, joinArtifacts, type Told, withPassedOn } from '../../audit/team/joined-artifacts.ts';
import { placed } from '../../audit/team/placing.ts';
import { teamClocks } from '../../audit/team/timeline.ts';
import { type Point, type Pose, rounded } from '../../grid/geometry.ts';
import { frameOf } from '../../settings/member-settings.ts';
import type { Desk } from './desk.ts';
import { joinedMapSeq, type Member } from './member.ts';
import { memberView } from './member-view.ts';
import type { MemberView, TeamView } from './protocol.ts';
import { joinZones } from './zones.ts';

/** What the robots have passed on of each other, in the team's frame. */
export interface PassedOn extends Told {
  ageS: number;
  pose: Pose | null;
  goal: Point | null;
}

function findsOf({ desk, seat, status }: Member): Find[] {
  if (!seat || !status) return [];
  return status.artifacts.map((artifact) => ({
    ...placed(seat.frame, artifact),
    robot: desk.name,
    foundAtS: seat.clock.teamS(artifact.foundAtS),
    asOfS: seat.clock.teamS(status.timeS),
  }));
}

/** What its journal had heard of its teammates' finds by then. */
function toldTo({ seat, status }: Member): Told[] {
  return seat && status ? seat.subject.history.told.filter(({ timeS }) => timeS <= status.timeS) : [];
}

/** Several robots under one supervisor, in one frame and on one timeline. */
export class Team {
  /** Whether all have been told to stop, since this console began. */
  stopAsked = false;

  constructor(
    readonly mode: TeamView['mode'],
    readonly desks: readonly Desk[],
    private readonly news: () => readonly PassedOn[] = () => [],
  ) {}

  /** A base may follow a robot under another name than its teammates know it by. */
  private renamed<Item extends Told>(items: readonly Item[]): Item[] {
    const names = new Map(this.desks.map((desk) => [desk.subject()?.started.settings.member?.name, desk.name]));
    return items.map((each) => ({ ...each, name: names.get(each.name) ?? each.name }));
  }

  private passedOn(): PassedOn[] {
    return this.renamed(this.news());
  }

  /** Now, or in a replay at a time on the team's timeline. */
  members(timeS?: number): Member[] {
    const subjects = this.desks.map((desk) => desk.subject());
    const begun = subjects.filter((subject) => subject !== null);
    const clocks = teamClocks(begun.map(({ started, history }) => ({ started, resumes: history.resumes })));
    return this.desks.map((desk, index) => {
      const subject = subjects[index];
      if (!subject) return { desk, seat: null, status: desk.status(), mapSeq: null };
      const seat = { subject, frame: frameOf(subject.started.settings), clock: clocks[begun.indexOf(subject)] };
      if (timeS === undefined || subject.mode !== 'replay') {
        return { desk, seat, status: desk.status(), mapSeq: subject.history.map?.seq ?? null };
      }
      const ownS = seat.clock.ownS(timeS);
      const { status = null, mapSeq = null } = ownS === null ? {} : subject.momentAt({ timeS: ownS });
      return { desk, seat, status, mapSeq };
    });
  }

  artifacts(members: Member[]): TeamView['artifacts'] {
    const told = this.renamed([...members.flatMap(toldTo), ...this.news()]);
    return joinArtifacts(withPassedOn(members.flatMap(findsOf), told));
  }

  /** Robots that teammates tell of, and that the base was not asked to follow. */
  get strangers(): PassedOn[] {
    return this.passedOn().filter(({ name }) => !this.desks.some((desk) => desk.name === name));
  }

  /** `after` holds the last event that the asker has of each robot. */
  view({ timeS, after }: { timeS?: number; after?: number[] }): Omit<TeamView, 'canCommand'> {
    const members = this.members(timeS);
    const passedOn = this.passedOn();
    const artifacts = this.artifacts(members);
    const unknown = { missionId: null, frame: null, status: null, measures: null, halt: 'untold' } as const;
    const views: Omit<MemberView, 'colour'>[] = [
      ...members.map((member, index) => {
        const told = passedOn.find(({ name }) => name === member.desk.name);
        return memberView(member, told, {
          isNow: timeS === undefined,
          afterSeq: after && (after[index] ?? 0),
          artifacts,
        });
      }),
      ...this.strangers.map(({ name, ageS, pose, goal }) => ({ ...unknown, name, passedOn: { ageS, pose, goal } })),
    ];
    const colours = coloursOf(views.map(({ name }) => name));
    const reachedS = members.map(({ seat, status }) => (seat && status ? seat.clock.teamS(status.timeS) : 0));
    const latestS = Math.max(...reachedS);
    // A robot that has ended knows only what the team had done by then.
    const truths = views.flatMap(({ measures }) => measures?.truth?.team ?? []);
    const { settings } = members.find(({ seat }) => seat)?.seat?.subject.started ?? {};
    return {
      mode: this.mode,
      name: settings?.member?.team ?? settings?.name ?? 'team',
      timeS: timeS ?? rounded(latestS, 3),
      truth: truths.sort((a, b) => b.coverage - a.coverage).at(0) ?? null,
      stopAsked: this.stopAsked,
      mapSeq: joinedMapSeq(members),
      searches: members.some(({ seat }) => seat?.subject.started.settings.search),
      robots: views.map((view) => ({ ...view, colour: colours.get(view.name)?.onDark ?? '' })),
      artifacts,
      zones: joinZones(members),
    };
  }
}
