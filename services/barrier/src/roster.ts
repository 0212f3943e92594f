import type { Clock } from '@ddpstar/bus/clock';

/** The last announcement of each live sender. A late or repeated one changes nothing. */
export class Roster<Announcement extends { sequence: number; gone: boolean }> {
  private readonly members = new Map<string, { announcement: Announcement; heardAt: number }>();

  constructor(
    private readonly clock: Clock,
    private readonly leaseMilliseconds: number,
  ) {}

  /** Returns whether it is news. */
  hear(sender: string, announcement: Announcement): boolean {
    if (announcement.sequence <= (this.members.get(sender)?.announcement.sequence ?? -1)) return false;
    this.members.set(sender, { announcement, heardAt: this.clock.now() });
    return true;
  }

  /** The listener's own deafness is no proof of anyone's death. */
  renewAll(): void {
    for (const member of this.members.values()) member.heardAt = this.clock.now();
  }

  /** In the order first heard. */
  live(): Announcement[] {
    for (const [sender, { heardAt }] of this.members) {
      if (this.clock.now() - heardAt > this.leaseMilliseconds) this.members.delete(sender);
    }
    return [...this.members.values()].map(({ announcement }) => announcement).filter(({ gone }) => !gone);
  }
}
