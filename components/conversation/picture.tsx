"use client";

import { X } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useState } from "react";
import { buttonStyle } from "../ui/button-style";

interface PictureProps {
  src: string;
  alt: string;
  onError?(): void;
}

/** A click enlarges it to the window, and another to its real size. */
export function Picture({ src, alt, onError }: PictureProps): ReactNode {
  const [isFullSize, setIsFullSize] = useState(false);
  return (
    <Dialog.Root onOpenChange={() => setIsFullSize(false)}>
      <Dialog.Trigger aria-label={`Enlarge: ${alt}`} className="block max-w-full cursor-zoom-in! rounded-lg">
        <img src={src} alt={alt} onError={onError} className="max-h-80 rounded-lg border bg-white" />
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 grid overflow-auto bg-black/75 p-10">
          <Dialog.Content aria-describedby={undefined} className="m-auto outline-none">
            <Dialog.Title className="sr-only">{alt}</Dialog.Title>
            <Dialog.Close aria-label="Close" className={`${buttonStyle("secondary", "icon")} fixed top-2 right-4`}>
              <X />
            </Dialog.Close>
            <button
              type="button"
              aria-label="Real size"
              aria-pressed={isFullSize}
              onClick={() => setIsFullSize(!isFullSize)}
              className={`block ${isFullSize ? "cursor-zoom-out!" : "cursor-zoom-in!"}`}
            >
              <img
                src={src}
                alt={alt}
                className={`rounded-lg bg-white ${isFullSize ? "max-w-none" : "max-h-[calc(100dvh-5rem)] max-w-[calc(100vw-5rem)]"}`}
              />
            </button>
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
