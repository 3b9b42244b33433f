import { newId } from "@/db/database";
import { listUnfinished, takeLease } from "@/db/evals/leases";
import { repeat, report } from "@/lib/runs/background";
import { isLeftOver, LEASE_MS, PROCESS_NAME } from "@/lib/runs/dispatch/claim";
import type { Driver } from "./driver";
import type { EvaluationParts } from "./evaluation-parts";

const POLL_MS = 5000;

/** The evaluations that this process drives. It takes up any that has no driver, and loads that code only then. */
export class Drivers {
  private readonly driving = new Map<string, { driver?: Driver; done: Promise<void> }>();
  private readonly firstPoll: Promise<void>;
  private readonly stopPolling: () => Promise<void>;
  private isClosed = false;

  constructor(private readonly parts: EvaluationParts) {
    this.firstPoll = this.poll({ isStart: true }).catch(report);
    this.stopPolling = repeat(POLL_MS, () => this.poll({ isStart: false }));
  }

  /** For after an evaluation was stored, stopped or deleted. Settles when this process has no more to do for it. */
  async attend(id: string): Promise<void> {
    const present = this.driving.get(id);
    await present?.driver?.renew().catch(report);
    await present?.done;
    await this.take(id);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.firstPoll, this.stopPolling()]);
    for (const { driver } of this.driving.values()) driver?.close();
    await Promise.all([...this.driving.values()].map(({ done }) => done));
  }

  private async poll({ isStart }: { isStart: boolean }): Promise<void> {
    for (const { id, lease, leaseUntil } of await listUnfinished(this.parts.database)) {
      if (isStart && lease && isLeftOver(lease)) void this.take(id, lease);
      else if ((leaseUntil ?? 0) < Date.now()) void this.take(id);
    }
  }

  private take(id: string, abandoned?: string): Promise<void> | undefined {
    if (this.isClosed || this.driving.has(id)) return this.driving.get(id)?.done;
    const drive = async (): Promise<void> => {
      const { Driver } = await import("./driver");
      const lease = { id, token: `${PROCESS_NAME} ${newId()}` };
      if (!(await takeLease(this.parts.database, lease, { until: Date.now() + LEASE_MS, abandoned }))) return;
      const driver = new Driver(this.parts, lease);
      this.driving.set(id, { driver, done });
      if (this.isClosed) driver.close();
      await driver.run();
    };
    const done: Promise<void> = drive()
      .catch(report)
      .finally(() => this.driving.delete(id));
    this.driving.set(id, { done });
    return done;
  }
}
