import { fileSurfer, webSurfer } from "@/lib/config/kinds/agents/surfers";
import { type Implementation, implement } from "../../builder";
import { FileSurfer } from "./file-surfer";
import { WebSurfer } from "./web-surfer";

export const surfers: Implementation[] = [
  implement(webSurfer, (config, builder, component) => new WebSurfer(config, builder, component)),
  implement(fileSurfer, (config, builder, component) => new FileSurfer(config, builder, component)),
];
