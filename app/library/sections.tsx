import { KeyRound, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { AllowedHosts } from "@/components/library/allowed-hosts";
import { SandboxDetails } from "@/components/library/sandbox";
import { Secrets } from "@/components/library/secrets";
import { studio } from "@/lib/studio/current";

interface LibrarySection {
  /** Its address is `/library/<id>`. */
  id: string;
  label: string;
  icon: ReactNode;
  /** Runs on the server, and only for the section that is open. */
  render(): ReactNode | Promise<ReactNode>;
}

/** `/library` opens the first. */
export const sections: [LibrarySection, ...LibrarySection[]] = [
  {
    id: "secrets",
    label: "Secrets",
    icon: <KeyRound />,
    render: async () => <Secrets secrets={await studio().secrets.list()} />,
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
