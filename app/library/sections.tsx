import { BookOpen, Bot, Coins, Cpu, GalleryVerticalEnd, KeyRound, Plug, ShieldCheck } from "lucide-react";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { Knowledge } from "@/components/knowledge/knowledge";
import { Galleries } from "@/components/library/galleries";
import { GalleryView } from "@/components/library/gallery-view";
import { Models } from "@/components/library/models";
import { SavedParts } from "@/components/library/saved-parts";
import { PriceList } from "@/components/models/price-list";
import { Prices } from "@/components/models/prices";
import { AllowedHosts } from "@/components/settings/allowed-hosts";
import { ApiKeys } from "@/components/settings/api-keys";
import { Secrets } from "@/components/settings/secrets";
import { SandboxDetails } from "@/components/tools/sandbox";
import { SignIns } from "@/components/tools/sign-ins";
import { studio } from "@/lib/studio/current";

interface LibrarySection {
  /** Its address is `/library/<id>`. */
  id: string;
  label: string;
  icon: ReactNode;
  /** Runs on the server, and only for the section that is open. */
  render(): ReactNode | Promise<ReactNode>;
  /** For `/library/<id>/<item>`. */
  renderItem?(item: string): Promise<ReactNode>;
}

async function renderModels(): Promise<ReactNode> {
  const { library } = studio();
  const models = (await library.models()).map(async (part) => ({ part, users: await library.usersOf(part.id) }));
  return <Models models={await Promise.all(models)} />;
}

async function renderGallery(id: string): Promise<ReactNode> {
  const { galleries, library } = studio();
  return <GalleryView gallery={(await galleries.find(id)) ?? notFound()} saved={await library.list()} />;
}

/** `/library` opens the first. */
export const sections: [LibrarySection, ...LibrarySection[]] = [
  { id: "models", label: "Models", icon: <Cpu />, render: renderModels },
  {
    id: "parts",
    label: "Agents and tools",
    icon: <Bot />,
    render: async () => <SavedParts parts={await studio().library.list()} />,
  },
  {
    id: "knowledge",
    label: "Knowledge",
    icon: <BookOpen />,
    render: async () => <Knowledge collections={await studio().knowledge.list()} />,
  },
  {
    id: "galleries",
    label: "Galleries",
    icon: <GalleryVerticalEnd />,
    render: async () => <Galleries galleries={await studio().galleries.list()} />,
    renderItem: renderGallery,
  },
  {
    id: "prices",
    label: "Prices",
    icon: <Coins />,
    render: async () => (
      <div className="grid grid-cols-1 gap-8">
        <Prices prices={await studio().prices.list()} />
        <PriceList fetched={await studio().prices.fetchedList()} />
      </div>
    ),
  },
  {
    id: "secrets",
    label: "Secrets",
    icon: <KeyRound />,
    render: async () => (
      <>
        <Secrets secrets={await studio().secrets.list()} />
        <SignIns signIns={await studio().signIns.list()} />
      </>
    ),
  },
  {
    id: "api-keys",
    label: "API keys",
    icon: <Plug />,
    render: async () => <ApiKeys keys={await studio().apiKeys.list()} />,
  },
  {
    id: "security",
    label: "Security",
    icon: <ShieldCheck />,
    render: async () => (
      <>
        <AllowedHosts hosts={await studio().allowedHosts.list()} />
        <SandboxDetails />
      </>
    ),
  },
];
