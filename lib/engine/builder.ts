import { TeamwrightError } from "@/lib/base/errors";
import { textOf } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import type { ConfigOf, Kind } from "@/lib/config/kind";
import { findKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";
import type {
  Agent,
  Condition,
  MemorySource,
  ModelContext,
  Participant,
  Stateful,
  Team,
  Tool,
  Workbench,
} from "./contracts";
import type { ToolListing } from "./effects";
import { externalMemory } from "./memory/external-memory";
import type { Speakers } from "./memory/query";
import { Model } from "./model";
import { externalTools } from "./tools/external-tool";
import { withToolSettings } from "./tools/tool-settings";
import { mapTools } from "./tools/workbench";

type Runtime = Agent | Team | Condition | MemorySource | ModelContext | Tool | Workbench;

export interface Implementation {
  provider: string;
  create(component: Component, builder: Builder): Runtime;
}

/** Gives a kind its behaviour. */
export function implement<K extends Kind>(
  kind: K,
  create: (config: ConfigOf<K>, builder: Builder, component: Component) => Runtime,
): Implementation {
  return {
    provider: kind.provider,
    create: (component, builder) => create(configOf(kind, component), builder, component),
  };
}

/** What the for-eaches around a participant multiply to: their lists' lengths, and how many items they run at once. */
export interface Nesting {
  items: number;
  atOnce: number;
}

interface BuilderParts {
  implementations: ReadonlyMap<string, Implementation>;
  /** The calls made so far in each model lane. */
  positions: Map<string, number>;
  /** The names of the participants that enclose what is being built. */
  owners: string[];
  speakers: Speakers;
  nesting?: Nesting;
}

/** Turns a validated document into live objects. Validation has put each type in a slot that takes it. */
export class Builder {
  /** The tools of the participant being built that have state, such as agents, each under a name of its own. */
  readonly delegates = new Map<string, Stateful>();

  constructor(private readonly parts: BuilderParts) {}

  get speakers(): Speakers {
    return this.parts.speakers;
  }

  get nesting(): Nesting {
    return this.parts.nesting ?? { items: 1, atOnce: 1 };
  }

  participant(component: Component): Participant {
    return this.within(participantName(component)).create(component) as Participant;
  }

  /** A participant for one item of a for-each. Its model lanes are its own, start at 0, and are not saved. */
  copy(component: Component, item: string, nesting: Nesting): Participant {
    return new Builder({ ...this.parts, positions: new Map(), nesting }).within(item).participant(component);
  }

  /** A participant that works as a tool. */
  delegate(component: Component, name: string): Participant {
    return this.keep(name, (unique) => this.within(unique).create(component) as Participant);
  }

  /** Has a tool's state saved with its owner's. Two workbenches may use one name, and a lane must have a single caller. */
  keep<Kept extends Stateful>(name: string, create: (uniqueName: string) => Kept): Kept {
    let unique = name;
    for (let count = 2; this.delegates.has(unique); count++) unique = `${name}#${count}`;
    const kept = create(unique);
    this.delegates.set(unique, kept);
    return kept;
  }

  condition(component: Component): Condition {
    return this.create(component) as Condition;
  }

  context(component: Component): ModelContext {
    return this.create(component) as ModelContext;
  }

  /** One with no implementation in the engine is searched behind `Effects`. */
  memory(component: Component): MemorySource {
    return this.implementationOf(component)
      ? (this.create(component) as MemorySource)
      : externalMemory(component, this.parts.owners.at(-1) ?? "");
  }

  /** What a tool or a workbench offers. One with no implementation in the engine does its work behind `Effects`. */
  tools(component: Component, { isForStep }: Pick<ToolListing, "isForStep"> = {}): Workbench {
    const built = this.implementationOf(component)
      ? (this.create(component) as Tool | Workbench)
      : externalTools(component, this.parts.owners.at(-1) ?? "", isForStep);
    const workbench = "listTools" in built ? built : { listTools: async () => [built] };
    const labelled = mapTools(workbench, (tool) => ({ ...tool, origin: textOf(component.label) ?? tool.origin }));
    return withToolSettings(labelled, component);
  }

  /** The model of the participant being built, which acts under the name `agent`. */
  model(client: Component, agent: string): Model {
    return new Model({ client, agent, lane: this.parts.owners.slice(1).join("/"), positions: this.parts.positions });
  }

  private within(owner: string): Builder {
    return new Builder({ ...this.parts, owners: [...this.parts.owners, owner] });
  }

  private implementationOf(component: Component): Implementation | undefined {
    return this.parts.implementations.get(findKind(component.provider)?.provider ?? component.provider);
  }

  private create(component: Component): Runtime {
    const implementation = this.implementationOf(component);
    if (implementation) return implementation.create(component, this);
    throw new TeamwrightError("invalid_team", `${component.provider} cannot run here; replace it.`);
  }
}
