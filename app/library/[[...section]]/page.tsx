import type { Metadata } from "next";
import Link from "next/link";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { FollowChanges } from "@/components/shell/follow-changes";
import { sections } from "../sections";

interface Props {
  params: Promise<{ section?: string[] }>;
}

async function openSection({ params }: Props): Promise<(typeof sections)[number]> {
  const [path] = (await params).section ?? [];
  return path === undefined ? sections[0] : (sections.find(({ id }) => id === path) ?? notFound());
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  return { title: `${(await openSection(props)).label} · Library` };
}

export default async function LibraryPage(props: Props): Promise<ReactNode> {
  const open = await openSection(props);
  const item = (await props.params).section?.slice(1).join("/");
  const content = await (item ? (open.renderItem ?? notFound())(item) : open.render());
  return (
    <div className="flex min-w-0 grow flex-col">
      <header className="flex h-12 shrink-0 items-center border-b px-4">
        <h1 className="font-semibold">Library</h1>
      </header>
      <div className="flex min-h-0 grow max-lg:flex-col">
        <nav
          aria-label="Library sections"
          className="flex shrink-0 gap-0.5 p-2 max-sm:text-sm max-lg:flex-wrap max-lg:border-b lg:w-50 lg:flex-col lg:overflow-y-auto lg:border-r"
        >
          {sections.map(({ id, label, icon }) => (
            <Link
              key={id}
              href={`/library/${id}`}
              prefetch={false}
              aria-current={id === open.id ? "page" : undefined}
              className="flex h-8 shrink-0 items-center gap-2 rounded-md px-2 text-muted transition hover:bg-hover hover:text-ink aria-[current=page]:bg-hover aria-[current=page]:font-medium aria-[current=page]:text-ink"
            >
              <span className="max-sm:hidden">{icon}</span>
              {label}
            </Link>
          ))}
        </nav>
        <div key={`${open.id}/${item}`} className="min-h-0 min-w-0 grow overflow-y-auto">
          <div className="mx-auto grid max-w-3xl grid-cols-1 gap-10 px-4 py-5 sm:px-8 sm:py-10">{content}</div>
        </div>
      </div>
      <FollowChanges />
    </div>
  );
}
