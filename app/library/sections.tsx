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
import { find, load } from "../load";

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
  const { items } = await load("listParts", {});
  const models = items
    .filter(({ type }) => type === "model")
    .map(async (part) => ({ part, users: (await find("getPart", { id: part.id }))?.usedBy ?? [] }));
  return <Models models={await Promise.all(models)} />;
}

async function renderGallery(id: string): Promise<ReactNode> {
  const gallery = (await find("getGallery", { id })) ?? notFound();
  return <GalleryView gallery={gallery} saved={(await load("listParts", {})).items} />;
}

/** `/library` opens the first. */
export const sections: [LibrarySection, ...LibrarySection[]] = [
  { id: "models", label: "Models", icon: <Cpu />, render: renderModels },
  {
    id: "parts",
    label: "Agents and tools",
    icon: <Bot />,
    render: async () => <SavedParts parts={(await load("listParts", {})).items} />,
  },
  {
    id: "knowledge",
    label: "Knowledge",
    icon: <BookOpen />,
    render: async () => <Knowledge collections={(await load("listCollections", {})).items} />,
  },
  {
    id: "galleries",
    label: "Galleries",
    icon: <GalleryVerticalEnd />,
    render: async () => <Galleries galleries={(await load("listGalleries", {})).items} />,
    renderItem: renderGallery,
  },
  {
    id: "prices",
    label: "Prices",
    icon: <Coins />,
    render: async () => (
      <div className="grid grid-cols-1 gap-8">
        <Prices prices={(await load("listPrices", {})).items} />
        <PriceList fetched={(await load("getPriceList", {})).fetched} />
      </div>
    ),
  },
  {
    id: "secrets",
    label: "Secrets",
    icon: <KeyRound />,
    render: async () => (
      <>
        <Secrets listing={await load("listSecrets", {})} />
        <SignIns signIns={(await load("listSignIns", {})).items} />
      </>
    ),
  },
  {
    id: "api-keys",
    label: "API keys",
    icon: <Plug />,
    render: async () => <ApiKeys keys={(await load("listApiKeys", {})).items} />,
  },
  {
    id: "security",
    label: "Security",
    icon: <ShieldCheck />,
    render: async () => (
      <>
        <AllowedHosts hosts={(await load("listAllowedHosts", {})).items} />
        <SandboxDetails />
      </>
    ),
  },
];
