Name:           apertium-build
Version:        0.1.0
Release:        1%{?dist}
Summary:        SCons plugin that builds, trims, tests and packages Apertium data
# The owner has not chosen a licence yet, and this file grants none.
License:        LicenseRef-not-chosen
Source0:        apertium_build-%{version}.tar.gz

BuildRequires:  gcc-c++
BuildRequires:  pyproject-rpm-macros
BuildRequires:  python3-devel >= 3.10
BuildRequires:  python3dist(pip)
BuildRequires:  python3dist(pybind11) >= 2.10
BuildRequires:  python3dist(setuptools) >= 64
BuildRequires:  python3dist(wheel)
Requires:       python3dist(scons) >= 4.4
Recommends:     apertium-devel
Recommends:     apertium-lex-tools
Recommends:     cg3

%description
apertium-build takes the place of Autotools in Apertium's languages and
language pairs. A pair names the languages that it needs. The build compiles
them, trims each analyser to what the pair can translate, and works out the
rest from modes.xml.

%prep
%setup -q -n apertium_build-%{version}

%build
%pyproject_wheel

%install
%pyproject_install

%files
%doc README.md docs
%{_bindir}/apertium-build
%{python3_sitearch}/apertium_build/
%{python3_sitearch}/apertium_build-%{version}.dist-info/
