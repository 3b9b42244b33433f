import "@fontsource-variable/inter";
import "./globals.css";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";

/** Every page reads the studio, which does not exist while the pages are built. */
export const dynamic = "force-dynamic";

export const metadata: Metadata = { title: { default: "Teamwright", template: "%s · Teamwright" } };

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <body>
        <Shell>{children}</Shell>
      </body>
    </html>
  );
}
