// What is allowed in sushi-config.yaml, for completion, hovers and the check of names.

/** Keys or values that come from definitions or from the guide. */
export type NameSource =
  'languages' | 'licenses' | 'parameters' | 'pageFiles' | 'pageLinks' | 'profiles' | 'resources';

export interface Property {
  /** Markdown. */
  readonly about: string;
  /** Values with what they mean, the usual one first. */
  readonly values?: Readonly<Record<string, string>>;
  readonly valuesFrom?: NameSource;
  /** The keys of its map, or of each map in its list. */
  readonly keys?: Readonly<Record<string, Property>>;
  /** What any other key holds. */
  readonly each?: Property;
  readonly keysFrom?: NameSource;
  /** It is read, and not offered. */
  readonly isOld?: boolean;
}

const flag = (about: string, yes = '', no = ''): Property => ({ about, values: { true: yes, false: no } });
const plain = (...values: string[]): Record<string, string> =>
  Object.fromEntries(values.map((value) => [value, '']));
const ofGuide = (element: string): Property => ({ about: `Becomes \`ImplementationGuide.${element}\`.` });
const EXTENSIONS: Property = {
  about: 'A list of extensions, written as in FHIR JSON.',
  keys: { url: { about: "The extension's canonical URL." } },
};
const FHIR_VERSIONS = { '4.0.1': 'FHIR R4', '4.3.0': 'FHIR R4B', '5.0.0': 'FHIR R5' };

const PAGE: Property = {
  about: 'A page, by the name of its file in `input/pagecontent`. Its subpages are indented below it.',
  keysFrom: 'pageFiles',
  keys: {
    title: { about: "The page's title. The default is made from the file's name." },
    generation: {
      about: "What kind of source the page has. The default follows the file's ending.",
      values: { markdown: 'Markdown', html: 'HTML', xml: 'XML', generated: 'Made by the publishing tool' },
    },
    name: { about: 'The name of the published page.' },
    sourceUrl: { about: "Where the page's source is, in R5." },
    sourceString: { about: "The page's source as plain text, in R5." },
    sourceMarkdown: { about: "The page's source as Markdown, in R5." },
    extension: EXTENSIONS,
    modifierExtension: EXTENSIONS,
  },
  get each() {
    return PAGE;
  },
};

const MENU_ENTRY: Property = {
  about:
    'A label, with the page or URL that it opens, or with the entries of its submenu below it. `new-tab` or `external` may come before the link.',
  valuesFrom: 'pageLinks',
  get each() {
    return MENU_ENTRY;
  },
};

const DEPENDENCY: Property = {
  about: 'A package whose definitions the guide uses, with its version. Its own dependencies are not loaded.',
  keys: {
    version: { about: 'An exact version, `1.2.x`, `latest`, `current` or `dev`.' },
    id: { about: 'The id of this entry in `ImplementationGuide.dependsOn`.' },
    uri: { about: "The canonical URL of the package's ImplementationGuide." },
    reason: { about: 'Why the guide depends on it.' },
    extension: EXTENSIONS,
  },
};

const RESOURCE: Property = {
  about: 'A resource, as `Type/id`, with what the guide says of it.',
  values: { omit: 'Leaves the resource out of the ImplementationGuide' },
  keys: {
    name: { about: 'Its name in the list of artifacts.' },
    description: { about: 'Its description in the list of artifacts.' },
    exampleBoolean: flag('Whether it is an example.'),
    exampleCanonical: { about: 'The profile that it is an example of.', valuesFrom: 'profiles' },
    groupingId: { about: 'The key of its group under `groups`.' },
    fhirVersion: { about: 'The FHIR versions that it applies to.', values: FHIR_VERSIONS },
    isExample: flag('Whether it is an example, in R5.'),
    profile: { about: 'The profiles that it is an example of, in R5.', valuesFrom: 'profiles' },
    reference: { about: 'A Reference to it. The default is made from the key.' },
    extension: EXTENSIONS,
  },
};

const CONTACT_POINT: Property['keys'] = {
  system: {
    about: 'What kind of address it is.',
    values: plain('url', 'email', 'phone', 'fax', 'sms', 'pager', 'other'),
  },
  value: { about: 'The address.' },
  use: { about: 'What the address is for.', values: plain('work', 'home', 'mobile', 'temp', 'old') },
  rank: { about: 'The order of preference, from 1.' },
  period: { about: 'When the address is valid, with `start` and `end`.' },
};

const INSTANCE_OPTIONS: Property = {
  about: 'How instances are built.',
  keys: {
    manualSliceOrdering: flag(
      "How the slices of an instance's lists are ordered.",
      'In the order of the rules. A slice must be named, and cannot be reached by its number alone',
      "Required slices first, in the profile's order (the default)",
    ),
    setMetaProfile: {
      about: 'Which instances of a profile get it in `meta.profile`.',
      values: {
        always: 'All (the default)',
        never: 'None',
        'inline-only': 'Those with Usage: #inline',
        'standalone-only': 'All but those with Usage: #inline',
      },
    },
    setId: {
      about: 'Which instances get their name as their `id`.',
      values: { always: 'All (the default)', 'standalone-only': 'All but those with Usage: #inline' },
    },
  },
};

/** In the order in which they are offered. */
export const CONFIGURATION: Property = {
  about: 'The configuration of a FHIR Shorthand project.',
  keys: {
    id: {
      about:
        "The guide's id, such as `example.fhir.sleep`. It is also the id of its package, and part of the file name in `ig.ini`.",
    },
    canonical: { about: "The URL that every item's canonical URL starts with. Required." },
    name: { about: "The guide's name for machines: a capital, then letters, digits and `_`." },
    title: { about: "The guide's name for people." },
    description: { about: 'What the guide is about, in Markdown.' },
    status: {
      about: 'The status of the guide, and the default for its definitions.',
      values: {
        draft: 'Still being written',
        active: 'Ready for use',
        retired: 'No longer to be used',
        unknown: 'Not known',
      },
    },
    version: {
      about:
        'The version of the guide and its definitions, such as `0.1.0`. Quote one that YAML would read as a number.',
    },
    fhirVersion: { about: 'The FHIR version that the guide builds on. Required.', values: FHIR_VERSIONS },
    dependencies: {
      about: 'The packages whose definitions the guide uses, as `package.id: version`.',
      each: DEPENDENCY,
    },
    copyrightYear: {
      about: 'The year in the footer of each page, such as `2024+`. The IG Publisher needs it.',
    },
    releaseLabel: {
      about: 'The label in the header of each page. The IG Publisher needs it.',
      values: plain(
        'ci-build',
        'draft',
        'qa-preview',
        'ballot',
        'trial-use',
        'release',
        'update',
        'normative+trial-use',
      ),
    },
    publisher: {
      about: 'Who publishes the guide. In a list, the first is the publisher and the others are contacts.',
      keys: {
        name: { about: "The publisher's name." },
        url: { about: 'Its web site.' },
        email: { about: 'Its email address.' },
      },
    },
    license: { about: "The guide's licence, as an SPDX id.", valuesFrom: 'licenses' },
    jurisdiction: {
      about:
        'Where the guide applies, as codes in the form of FSH, such as `urn:iso:std:iso:3166#CH "Switzerland"`.',
      values: {
        'http://unstats.un.org/unsd/methods/m49/m49.htm#001 "World"': 'Everywhere',
        'urn:iso:std:iso:3166#': 'A country, by its two letters',
      },
    },
    pages: {
      about: 'The pages, in order. Without this, all those in `input/pagecontent` are taken, by name.',
      keysFrom: 'pageFiles',
      each: PAGE,
    },
    menu: { about: 'The menu bar. Leave it out if there is an `input/includes/menu.xml`.', each: MENU_ENTRY },
    parameters: {
      about: 'Settings of the IG Publisher and its template. A setting that repeats takes a list.',
      keysFrom: 'parameters',
    },
    resources: {
      about: 'Changes what the guide says of its resources, or leaves some out.',
      keysFrom: 'resources',
      each: RESOURCE,
    },
    groups: {
      about: 'The sections of the list of artifacts.',
      each: {
        about: 'A section, by its id.',
        keys: {
          name: { about: "The section's heading." },
          description: { about: 'The text below the heading.' },
          resources: { about: 'Its resources, each as `Type/id`.', valuesFrom: 'resources' },
        },
      },
    },
    global: {
      about: 'Profiles that all resources of a type must conform to.',
      each: { about: 'A resource type, with the URLs of its profiles.', valuesFrom: 'profiles' },
    },
    instanceOptions: INSTANCE_OPTIONS,
    FSHOnly: flag(
      'Whether only the resources are built.',
      'No ImplementationGuide resource, pages or menu',
      'A whole implementation guide (the default)',
    ),
    applyExtensionMetadataToRoot: flag(
      "Whether an extension's `Title` and `Description` also become the `short` and `definition` of its root element.",
      'They do (the default)',
      'They do not',
    ),
    contact: {
      about: 'Whom to ask about the guide, besides the publisher.',
      keys: {
        name: { about: 'A person or a group.' },
        telecom: { about: 'A list of addresses.', keys: CONTACT_POINT },
      },
    },
    copyright: { about: 'The terms of use, in Markdown.' },
    copyrightLabel: { about: 'A short copyright line, for footers.' },
    date: { about: 'When the guide was last changed, such as `2024-05-31`.' },
    experimental: flag('Whether the guide is only for testing or teaching.'),
    language: { about: 'The language that the guide is written in.', valuesFrom: 'languages' },
    packageId: { about: "The id of the guide's package, where that is not `id`." },
    url: { about: "The guide's own URL, where that is not `canonical/ImplementationGuide/id`." },
    useContext: {
      about: 'What the guide is meant for.',
      keys: {
        code: { about: 'The kind of context, as a code in the form of FSH.' },
        valueCodeableConcept: { about: 'The context, as a code in the form of FSH.' },
        valueQuantity: { about: 'The context, as a quantity.' },
        valueRange: { about: 'The context, as a range with `low` and `high`.' },
        valueReference: { about: 'The context, as a reference.' },
      },
    },
    extension: EXTENSIONS,
    definition: { about: 'Extensions on `ImplementationGuide.definition`.', keys: { extension: EXTENSIONS } },
    templates: {
      about: 'Templates for showing resources.',
      keys: {
        code: { about: 'The kind of template.' },
        source: { about: 'Its file.' },
        scope: { about: 'What it applies to.' },
      },
    },
    meta: ofGuide('meta'),
    text: ofGuide('text'),
    contained: ofGuide('contained'),
    implicitRules: ofGuide('implicitRules'),
    modifierExtension: EXTENSIONS,
    versionAlgorithmString: ofGuide('versionAlgorithmString'),
    versionAlgorithmCoding: ofGuide('versionAlgorithmCoding'),
    indexPageContent: { about: 'The Markdown of the home page, for a guide that has no `index.md`.' },
    copyrightyear: { about: 'Another spelling of `copyrightYear`.', isOld: true },
    releaselabel: { about: 'Another spelling of `releaseLabel`.', isOld: true },
    template: { about: 'No longer supported. Name the template in `ig.ini`.', isOld: true },
    history: { about: 'No longer supported. Keep the history in `package-list.json`.', isOld: true },
  },
};

export function keyOf({ keys = {} }: Property, name: string): Property | undefined {
  return Object.hasOwn(keys, name) ? keys[name] : undefined;
}
