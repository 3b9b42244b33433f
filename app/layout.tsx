import "@fontsource-variable/inter";
import "./globals.css";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ApiProvider } from "@/components/api/provider";
import { PluginKinds } from "@/components/shell/plugin-kinds";
import { Shell } from "@/components/shell/shell";
import { pageApi } from "@/lib/api/current";
import { describeAddedKinds } from "@/lib/config/plugin-kinds";

/** Every page reads the studio, which does not exist while the pages are built. */
export const dynamic = "force-dynamic";

export const metadata: Metadata = { title: { default: "Teamwright", template: "%s · Teamwright" } };

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <body>
        <ApiProvider routes={pageApi().routes}>
          <PluginKinds kinds={describeAddedKinds()}>
            <Shell>{children}</Shell>
          </PluginKinds>
        </ApiProvider>
      </body>
    </html>
  );
}
