import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AllowedHosts } from "@/components/library/allowed-hosts";
import { SandboxDetails } from "@/components/library/sandbox";
import { Secrets } from "@/components/library/secrets";
import { studio } from "@/lib/studio/current";

export const metadata: Metadata = { title: "Library" };

export default async function LibraryPage(): Promise<ReactNode> {
  const [secrets, hosts] = await Promise.all([studio().secrets.list(), studio().allowedHosts.list()]);
  return (
    <div className="flex min-w-0 grow flex-col">
      <header className="flex h-12 shrink-0 items-center border-b px-4">
        <h1 className="font-semibold">Library</h1>
      </header>
      <div className="overflow-y-auto">
        <div className="mx-auto grid max-w-3xl grid-cols-1 gap-10 px-8 py-10">
          <Secrets secrets={secrets} />
          <AllowedHosts hosts={hosts} />
          <SandboxDetails />
        </div>
      </div>
    </div>
  );
}
