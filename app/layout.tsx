import "@fontsource-variable/inter";
import "./globals.css";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PluginKinds } from "@/components/shell/plugin-kinds";
import { Shell } from "@/components/shell/shell";
import { describeAddedKinds } from "@/lib/config/plugin-kinds";

/** Every page reads the studio, which does not exist while the pages are built. */
export const dynamic = "force-dynamic";

export const metadata: Metadata = { title: { default: "Teamwright", template: "%s · Teamwright" } };

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <body>
        <PluginKinds kinds={describeAddedKinds()}>
          <Shell>{children}</Shell>
        </PluginKinds>
      </body>
    </html>
  );
}
