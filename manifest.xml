<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<OfficeApp xmlns="http://schemas.microsoft.com/office/appforoffice/1.1"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xmlns:bt="http://schemas.microsoft.com/office/officeappbasictypes/1.0"
  xsi:type="TaskPaneApp">
  <Id>532b0482-1a81-4240-b85c-db9bb178f5ea</Id>
  <Version>1.0.0.0</Version>
  <ProviderName>QF</ProviderName>
  <DefaultLocale>en-US</DefaultLocale>
  <DisplayName DefaultValue="QF"/>
  <Description DefaultValue="Quantitative finance in a cell. All computing happens on your machine."/>
  <IconUrl DefaultValue="https://localhost:3000/assets/icon-32.png"/>
  <HighResolutionIconUrl DefaultValue="https://localhost:3000/assets/icon-64.png"/>
  <SupportUrl DefaultValue="https://localhost:3000/install.html"/>
  <Hosts>
    <Host Name="Workbook"/>
  </Hosts>
  <Requirements>
    <Sets>
      <Set Name="ExcelApi" MinVersion="1.12"/>
      <Set Name="SharedRuntime" MinVersion="1.1"/>
      <Set Name="CustomFunctionsRuntime" MinVersion="1.3"/>
    </Sets>
  </Requirements>
  <DefaultSettings>
    <SourceLocation DefaultValue="https://localhost:3000/taskpane.html"/>
  </DefaultSettings>
  <Permissions>ReadWriteDocument</Permissions>
  <VersionOverrides xmlns="http://schemas.microsoft.com/office/taskpaneappversionoverrides" xsi:type="VersionOverridesV1_0">
    <Hosts>
      <Host xsi:type="Workbook">
        <Runtimes>
          <Runtime resid="QF.Page" lifetime="long"/>
        </Runtimes>
        <AllFormFactors>
          <ExtensionPoint xsi:type="CustomFunctions">
            <Script>
              <SourceLocation resid="QF.Script"/>
            </Script>
            <Page>
              <SourceLocation resid="QF.Page"/>
            </Page>
            <Metadata>
              <SourceLocation resid="QF.Metadata"/>
            </Metadata>
            <Namespace resid="QF.Namespace"/>
          </ExtensionPoint>
        </AllFormFactors>
        <DesktopFormFactor>
          <FunctionFile resid="QF.Page"/>
          <ExtensionPoint xsi:type="PrimaryCommandSurface">
            <OfficeTab id="TabHome">
              <Group id="QF.Group">
                <Label resid="QF.Namespace"/>
                <Icon>
                  <bt:Image size="16" resid="QF.Icon16"/>
                  <bt:Image size="32" resid="QF.Icon32"/>
                  <bt:Image size="80" resid="QF.Icon80"/>
                </Icon>
                <Control xsi:type="Button" id="QF.Open">
                  <Label resid="QF.Button"/>
                  <Supertip>
                    <Title resid="QF.Button"/>
                    <Description resid="QF.Tip"/>
                  </Supertip>
                  <Icon>
                    <bt:Image size="16" resid="QF.Icon16"/>
                    <bt:Image size="32" resid="QF.Icon32"/>
                    <bt:Image size="80" resid="QF.Icon80"/>
                  </Icon>
                  <Action xsi:type="ShowTaskpane">
                    <SourceLocation resid="QF.Page"/>
                  </Action>
                </Control>
              </Group>
            </OfficeTab>
          </ExtensionPoint>
        </DesktopFormFactor>
      </Host>
    </Hosts>
    <Resources>
      <bt:Images>
        <bt:Image id="QF.Icon16" DefaultValue="https://localhost:3000/assets/icon-16.png"/>
        <bt:Image id="QF.Icon32" DefaultValue="https://localhost:3000/assets/icon-32.png"/>
        <bt:Image id="QF.Icon80" DefaultValue="https://localhost:3000/assets/icon-80.png"/>
      </bt:Images>
      <bt:Urls>
        <bt:Url id="QF.Page" DefaultValue="https://localhost:3000/taskpane.html"/>
        <bt:Url id="QF.Script" DefaultValue="https://localhost:3000/functions.js"/>
        <bt:Url id="QF.Metadata" DefaultValue="https://localhost:3000/functions.json"/>
      </bt:Urls>
      <bt:ShortStrings>
        <bt:String id="QF.Namespace" DefaultValue="QF"/>
        <bt:String id="QF.Button" DefaultValue="QF Methods"/>
      </bt:ShortStrings>
      <bt:LongStrings>
        <bt:String id="QF.Tip" DefaultValue="Choose a method, run it on a selected range, and see its plots and help."/>
      </bt:LongStrings>
    </Resources>
  </VersionOverrides>
</OfficeApp>
