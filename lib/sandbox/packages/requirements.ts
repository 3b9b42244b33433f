// From the names that code imports to the packages that provide them.
import { STANDARD_LIBRARY } from "@/lib/config/parse/python-standard-library";

export interface Requirement {
  /** The dotted name whose presence shows that the package is installed. */
  module: string;
  /** Its name in the package index. */
  package: string;
}

/** Nothing that pip could take for an option, a path, a file or an address. */
export const PACKAGE_NAME = /^[a-z0-9]+(-[a-z0-9]+)*$/;

/** The packages that are not named after their module. */
const PACKAGES = new Map(
  Object.entries({
    attr: "attrs",
    Bio: "biopython",
    bs4: "beautifulsoup4",
    Crypto: "pycryptodome",
    cv2: "opencv-python-headless",
    dateutil: "python-dateutil",
    dns: "dnspython",
    docx: "python-docx",
    dotenv: "python-dotenv",
    faiss: "faiss-cpu",
    fitz: "pymupdf",
    fpdf: "fpdf2",
    git: "gitpython",
    github: "pygithub",
    "google.protobuf": "protobuf",
    "google.oauth2": "google-auth",
    googleapiclient: "google-api-python-client",
    googlesearch: "googlesearch-python",
    grpc: "grpcio",
    jose: "python-jose",
    jwt: "pyjwt",
    magic: "python-magic",
    mpl_toolkits: "matplotlib",
    mysql: "mysql-connector-python",
    newsapi: "newsapi-python",
    newspaper: "newspaper4k",
    OpenSSL: "pyopenssl",
    pdfminer: "pdfminer-six",
    PIL: "pillow",
    pkg_resources: "setuptools",
    pptx: "python-pptx",
    psycopg2: "psycopg2-binary",
    pylab: "matplotlib",
    readability: "readability-lxml",
    serial: "pyserial",
    serpapi: "google-search-results",
    skimage: "scikit-image",
    sklearn: "scikit-learn",
    slugify: "python-slugify",
    tavily: "tavily-python",
    telegram: "python-telegram-bot",
    websocket: "websocket-client",
    whois: "python-whois",
    wikipediaapi: "wikipedia-api",
    yaml: "pyyaml",
    zmq: "pyzmq",
  }),
);

/** Folders that many packages share. The name after one belongs to the package's name. */
const NAMESPACES = /^(google(\.cloud)?|azure(\.(ai|data|keyvault|mgmt|monitor|search|storage))?|ruamel|zope)$/;

function requirementOf(imported: string): Requirement {
  const parts = imported.split(".");
  let depth = 1;
  while (depth < parts.length && NAMESPACES.test(parts.slice(0, depth).join("."))) depth++;
  const module = parts.slice(0, depth).join(".");
  return { module, package: PACKAGES.get(module) ?? module.toLowerCase().replace(/[._]+/g, "-") };
}

/** Each once. An import that no package could be named after is left for Python to refuse. */
export function requirementsOf(imports: string[]): Requirement[] {
  const all = imports
    .map(requirementOf)
    .filter(({ module, package: name }) => !STANDARD_LIBRARY.has(module) && PACKAGE_NAME.test(name));
  return [...new Map(all.map((requirement) => [requirement.module, requirement])).values()];
}

/** For packages that the user lists, by their own names or their modules'. */
export function requirementsNamed(names: string[]): Requirement[] {
  const moduleOf = (name: string): string => {
    const written = name.toLowerCase().replace(/[._]+/g, "-");
    const known = PACKAGES.has(name) ? name : [...PACKAGES].find(([, provider]) => provider === written)?.[0];
    return known ?? written.replaceAll("-", "_");
  };
  return requirementsOf(names.map(moduleOf));
}
